"""Power spectra and mel bands every 20 ms, fine enough to show the harmonics of a voice."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE

STEP, WIDTH, BANDS = 320, 512, 80  # samples between frames, samples in a frame, and mel bands
STEP_SECONDS = STEP / RATE
HZ = np.fft.rfftfreq(WIDTH, 1 / RATE)
_LOWEST, _HIGHEST = 60, 7600  # Hz
_BLOCK = 2000  # frames transformed at a time
_LOUD = 0.95  # the quantile of the frames' power that counts as the level of the speech
FLOOR = 1e-7  # of a band, as a share of that level


def power_spectra(samples: Floats) -> Iterator[Floats]:
    """Yield blocks of (frames, len(HZ)). Frame n is centred on the nth 20 ms, and the last may reach past the end."""
    margin = (WIDTH - STEP) // 2
    padded = np.pad(samples.astype(np.float32), (margin, margin + -len(samples) % STEP), mode="reflect")
    frames, window = sliding_window_view(padded, WIDTH)[::STEP], np.hanning(WIDTH).astype(np.float32)
    for start in range(0, len(frames), _BLOCK):
        spectra = np.fft.rfft(frames[start : start + _BLOCK] * window)
        yield spectra.real**2 + spectra.imag**2


@cache
def mel_filters() -> Floats:
    """Return triangular filters (len(HZ), BANDS) that overlap by half, so that the bands add up to the power."""
    edges = 700 * np.expm1(np.linspace(np.log1p(_LOWEST / 700), np.log1p(_HIGHEST / 700), BANDS + 2))
    return np.array([np.interp(HZ, corners, [0, 1, 0]) for corners in sliding_window_view(edges, 3)], np.float32).T


def mel_power(samples: Floats) -> Floats:
    return np.concatenate([block @ mel_filters() for block in power_spectra(samples)])


def speech_level(power: Floats) -> float:
    """Return the power of a loud frame, given that of each frame."""
    return max(float(np.quantile(power, _LOUD)), 1e-20)


def log_bands(bands: Floats) -> Floats:
    """Return the logarithms of mel bands, roughly between -2 and 2 whatever the level of the recording."""
    return (np.log(bands / speech_level(bands.sum(axis=1)) + FLOOR) / 4 + 2.2).astype(np.float32)
