"""Bringing a clip to a loudness without clipping it."""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats

CEILING = 10 ** (-1 / 20)  # -1 dBFS, which leaves room for the peaks between samples
MOST_LIMITING = 6.0  # dB
_TOLERANCE = 0.1  # LU
_ROUNDS = 6
_BLOCK = 0.4  # seconds: the least that ITU-R BS.1770 measures
_LOOK_AHEAD = 0.02  # seconds: longer than a pitch period, so that the limiter leaves the shape of each alone


class Levelled(NamedTuple):
    samples: Floats
    loudness: float  # LUFS
    is_limited: bool = False  # its highest peaks were turned down
    is_quieter: bool = False  # than was asked for, since that would have taken more limiting


def level(samples: Floats, rate: int, target: float) -> Levelled:
    """Scale samples that are not all zero to `target` LUFS, turning down any peaks that would pass the ceiling."""
    headroom = 20 * float(np.log10(CEILING / np.abs(samples).max()))
    gain = target - integrated_loudness(samples, rate)
    if gain <= headroom:
        return Levelled(samples * 10 ** (gain / 20), target)
    for _ in range(_ROUNDS):  # limiting takes away some loudness, which more gain makes up for
        gain = min(gain, headroom + MOST_LIMITING)
        limited = _limited(samples * 10 ** (gain / 20), rate)
        loudness = integrated_loudness(limited, rate)
        if target - loudness < _TOLERANCE or gain == headroom + MOST_LIMITING:
            break
        gain += target - loudness
    return Levelled(limited, loudness, is_limited=True, is_quieter=target - loudness > 5 * _TOLERANCE)


def integrated_loudness(samples: Floats, rate: int) -> float:
    """Return the loudness in LUFS of samples that are not all zero, however short or faint they are."""
    import pyloudnorm  # slow to import

    peak = float(np.abs(samples).max())  # at full scale, none of the speech is under the meter's absolute gate
    repeated = np.resize(samples / peak, max(len(samples), round(_BLOCK * rate) + 1))
    return float(pyloudnorm.Meter(rate).integrated_loudness(repeated) + 20 * np.log10(peak))


def _limited(samples: Floats, rate: int) -> Floats:
    """Turn the samples down smoothly around each peak that is over the ceiling."""
    from scipy.ndimage import minimum_filter1d, uniform_filter1d  # slow to import

    width = 2 * round(_LOOK_AHEAD * rate) + 1
    allowed = CEILING / np.maximum(np.abs(samples), CEILING)
    return samples * uniform_filter1d(minimum_filter1d(allowed, width), width)
