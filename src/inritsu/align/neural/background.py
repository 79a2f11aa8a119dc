"""Music or talk behind the speaker, told by its level.

The network hears too short a stretch to know that a sound is far quieter than the speech, and goes on all through the
recording. If it is unfamiliar, the network may take it for speech.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inritsu.align.neural.features import BANDS, DECIBELS
from inritsu.arrays import Bools, Floats

_GROUPS = 4  # of bands, so that a weak fricative stands out from a loud bass
_LOUD = 12.0  # dB from the loudest frames, within which a frame is surely speech
_BELOW = 14.0  # dB that a background is under those, at the least
_ALIKE = 10.0  # dB by which it may differ between the two ends
_HEADROOM = 4.0  # dB
_CLEAR, _FEWEST, _RUN = 30, 25, 15  # frames: from loud speech; to measure at each end; in a row, unlike any closure


def in_background(features: Floats) -> Bools:
    """(frames,): in a stretch that is in no band louder than what is heard both before and after all the speech."""
    power = (10 ** (features * DECIBELS / 10)).reshape(len(features), _GROUPS, BANDS // _GROUPS).mean(axis=2)
    power = sliding_window_view(np.pad(power, ((1, 1), (0, 0)), mode="edge"), 3, axis=0).mean(axis=2)
    levels = 10 * np.log10(power)  # (frames, groups)
    voice = levels[:, :2].max(axis=1)  # vowels are in the lower half
    top = np.quantile(voice, 0.97)
    loud = np.flatnonzero(_in_runs(voice > top - _LOUD, 5))
    ends = [slice(max(loud[0] - _CLEAR, 0)), slice(loud[-1] + _CLEAR, None)] if len(loud) else []
    if not ends or min(len(voice[end]) for end in ends) < _FEWEST:
        return np.zeros(len(features), bool)
    usual = [np.median(voice[end]) for end in ends]
    kept = [end for end, level in zip(ends, usual, strict=True) if level <= min(min(usual) + _ALIKE, top - _BELOW)]
    if not kept:
        return np.zeros(len(features), bool)
    ceiling = np.quantile(np.concatenate([levels[end] for end in kept]), 0.97, axis=0) + _HEADROOM
    return _in_runs((levels < ceiling).all(axis=1), _RUN)


def _in_runs(marks: Bools, shortest: int) -> Bools:
    """Only those that are among so many in a row."""
    whole = np.convolve(marks, np.ones(shortest), "full")[shortest - 1 :] > shortest - 0.5  # a run starts here
    return np.convolve(whole, np.ones(shortest), "full")[: len(marks)] > 0.5
