"""Detecting music or talk behind the speaker by its level.

The network hears too short a stretch to know that a sound is far quieter than the speech, and goes on all through the
recording. So the network may take an unfamiliar sound for speech.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inritsu.align.neural.features import BANDS, DECIBELS
from inritsu.arrays import Bools, Floats

_GROUPS = 4  # groups of bands, so that a weak fricative stands out from a loud bass
_LOUD = 12.0  # dB from the loudest frames, within which a frame is surely speech
_BELOW = 14.0  # the least dB by which a background is under the loudest frames
_ALIKE = 10.0  # dB by which the background may differ between the recording's two ends
_HEADROOM = 4.0  # dB by which a frame may exceed the measured background
# Frames: the distance kept from loud speech, the fewest to measure at each end, and the shortest run of background,
# which is longer than any closure.
_CLEAR, _FEWEST, _RUN = 30, 25, 15


def in_background(features: Floats) -> Bools:
    """Mark the runs of frames that are in no band louder than the sound before and after all the speech."""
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
    """Keep only the marks that lie in a run of at least `shortest` marks."""
    whole = np.convolve(marks, np.ones(shortest), "full")[shortest - 1 :] > shortest - 0.5  # a run starts here
    return np.convolve(whole, np.ones(shortest), "full")[: len(marks)] > 0.5
