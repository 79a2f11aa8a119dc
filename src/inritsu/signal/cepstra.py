"""Cepstra, and the normalisation and context that make them features."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inritsu.arrays import Floats
from inritsu.signal.audio import HOP, RATE

_BLOCK = 128  # frames at a time, which stay in the processor's cache
_DYNAMIC_RANGE = 1e-7  # power below the loud frames' by more than this is digital silence or dither


@dataclass(frozen=True)
class CepstrumConfig:
    type: Literal["plp", "mfcc"]
    window_ms: float
    bands: int
    cepstra: int
    low_hz: float
    high_hz: float

    def __post_init__(self) -> None:
        if not (1 < self.cepstra <= self.bands and self.low_hz < self.high_hz <= RATE / 2 and self.window_ms >= 5):
            raise ValueError(f"needs 1 < cepstra <= bands, low-hz < high-hz <= {RATE // 2} and window-ms >= 5")


def cepstra(samples: Floats, config: CepstrumConfig) -> Floats:
    """Return the cepstra, with a row for each frame and c0 first."""
    energies = band_energies(samples, config)
    return (_plp(energies, config) if config.type == "plp" else np.log(energies) @ _dct(config)).astype(np.float32)


def _dct(config: CepstrumConfig, bands: Floats | None = None) -> Floats:
    """Return the cosines that make cepstra, at the bands' centres or at other places on that axis."""
    order, places = np.arange(config.cepstra), np.arange(config.bands) if bands is None else bands
    return np.cos(np.pi / config.bands * np.outer(places + 0.5, order)) * np.sqrt(np.where(order, 2, 1) / config.bands)


def _plp(energies: Floats, config: CepstrumConfig) -> Floats:
    """Return the cepstra of an all-pole fit to the mel bands' loudness (Hermansky's perceptual linear prediction)."""
    square = _band_centres(config) ** 2
    loudness = np.cbrt(energies * (square / (square + 1.6e5)) ** 2 * (square + 1.44e6) / (square + 9.61e6))
    lags = (
        np.cos(np.pi / config.bands * np.outer(np.arange(config.cepstra), np.arange(config.bands) + 0.5)) @ loudness.T
    )
    predictor, error = np.zeros_like(lags), lags[0]  # Levinson's recursion, on all frames at once
    for n in range(1, config.cepstra):
        reflection = (lags[n] - (predictor[1:n] * lags[n - 1 : 0 : -1]).sum(axis=0)) / error
        predictor[1:n] -= reflection * predictor[n - 1 : 0 : -1].copy()
        predictor[n], error = reflection, error * (1 - reflection**2)
    result = predictor.copy()
    for n in range(2, config.cepstra):
        result[n] += (np.arange(1, n)[:, None] / n * result[1:n] * predictor[n - 1 : 0 : -1]).sum(axis=0)
    result[0] = np.log(error) / np.sqrt(2)  # on the scale of the others, as in the orthonormal DCT
    return result.T


def warp_matrix(warp: float, config: CepstrumConfig) -> Floats:
    """Return VTLN as a linear map of cepstra, which reads their smooth spectrum at `warp` times each frequency."""
    centres = _band_centres(config)
    knee = 0.8 * centres[-1] / max(warp, 1)  # above the knee the warp eases off, so the top band stays in place
    warped = np.interp(centres, [0, knee, centres[-1]], [0, warp * knee, centres[-1]])
    return _dct(config, np.interp(warped, centres, np.arange(config.bands))).T @ _dct(config)


def band_energies(samples: Floats, config: CepstrumConfig, hop: int = HOP) -> Floats:
    from scipy import fft  # slow to import, and most steps only read cepstra

    width = round(config.window_ms * RATE / 1000)
    size = 1 << (width - 1).bit_length()
    emphasised = np.append(samples[:1] * 0, samples[1:] - 0.97 * samples[:-1]).astype(np.float32)
    padded = np.pad(emphasised, ((width - hop) // 2, width), mode="reflect")
    frames = sliding_window_view(padded, width)[::hop][: len(samples) // hop]
    window, filters = np.hamming(width).astype(np.float32), _mel_filters(config, size)
    spectra = (fft.rfft(frames[start : start + _BLOCK] * window, size) for start in range(0, len(frames), _BLOCK))
    energies = np.concatenate([(spectrum.real**2 + spectrum.imag**2) @ filters for spectrum in spectra])
    return energies + _DYNAMIC_RANGE * np.quantile(energies.mean(axis=1), 0.95) + 1e-20


def _mel(hz: Floats | float) -> Floats:
    return 1127 * np.log1p(np.asarray(hz) / 700)


def _band_centres(config: CepstrumConfig) -> Floats:
    return 700 * np.expm1(np.linspace(_mel(config.low_hz), _mel(config.high_hz), config.bands + 2)[1:-1] / 1127)


@cache
def _mel_filters(config: CepstrumConfig, size: int) -> Floats:
    centres = _mel(_band_centres(config))
    distance = np.abs(_mel(np.fft.rfftfreq(size, 1 / RATE))[:, None] - centres)
    return np.maximum(0, 1 - distance / (centres[1] - centres[0])).astype(np.float32)


def cmvn_stats(features: Floats) -> Floats:
    """Return Kaldi's CMVN statistics: a row of the sums and the count, over a row of the sums of squares."""
    values = features.astype(np.float64)
    return np.array([[*values.sum(axis=0), len(values)], [*(values**2).sum(axis=0), 0]])


def cmvn_affine(stats: Floats) -> Floats:
    """Return the normalisation as an affine transform, with the offset in its last row."""
    mean, square = stats[:, :-1].astype(np.float64) / stats[0, -1]
    scale = np.maximum(square - mean**2, 1e-8) ** -0.5
    return np.vstack([np.diag(scale), -mean * scale])


def splice(features: Floats, reach: int) -> Floats:
    """Join each frame with its `reach` neighbours on both sides, earliest first. The end frames are repeated."""
    padded = np.pad(features, ((reach, reach), (0, 0)), mode="edge")
    return sliding_window_view(padded, (2 * reach + 1, features.shape[1])).reshape(len(features), -1)


def delta_matrix(dimension: int, reach: int) -> Floats:
    """Return the matrix that takes frames spliced by 2 * reach to static features, slopes and slopes of slopes."""
    slope = np.arange(-reach, reach + 1) / np.linalg.norm(np.arange(-reach, reach + 1))
    windows = [np.pad([1.0], 2 * reach), np.pad(slope, reach), np.convolve(slope, slope)]
    return np.kron(np.array(windows).T, np.eye(dimension)).astype(np.float32)
