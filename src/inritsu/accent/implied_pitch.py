"""The F0 that a label implies, for a person to compare by ear with what was said.

The shape is Fujisaki's accent component. Only each phrase's level and range come from the recording, so the versions of
a phrase differ in nothing but what their labels say.
"""

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.arrays import Floats
from inritsu.utterance import FRAME_SHIFT, Phrase, Utterance

_BETA = 25.0  # per second: the natural angular frequency of the accent control mechanism
_LAG = 0.02  # seconds by which a command comes after the start of its mora
_OF_RANGE = 0.6  # the fall after a nucleus, as a share of the range of the recorded phrase
_RISE = 0.55  # the rise at the start of a phrase, as a share of the fall after a nucleus
_FALLS = (0.35, 0.9)  # the smallest fall, in octaves, that is plain to hear, and the largest that sounds natural
_DECLINATION = 0.3  # octaves per second


def implied_pitch(speech: Speech, label: Utterance) -> Floats:
    """Return the log F0 in octaves (frames,) that `label` implies. The label must have the morae of `speech`."""
    target = np.zeros(len(speech.f0))
    for phrase in label.phrases:
        start, stop = speech.spans[phrase.start, 0], speech.spans[phrase.stop - 1, 1]
        fall = np.clip(np.ptp(speech.contour[start:stop]) * _OF_RANGE, *_FALLS)
        edges = np.append(speech.spans[phrase.start : phrase.stop, 0], stop).clip(start, stop)
        shape = np.repeat(fall * _levels(phrase), np.diff(np.maximum.accumulate(edges)))
        shape -= _DECLINATION * FRAME_SHIFT * np.arange(len(shape))
        shape += np.mean(speech.contour[start:stop] - shape)
        begins = start if not phrase.after_pause else speech.spans[phrase.start - 1, 1] if phrase.start else 0
        target[min(begins, start) : start], target[start:stop], target[stop:] = shape[0], shape, shape[-1]
    return _response(target)


def _levels(phrase: Phrase) -> Floats:
    """Return the target level of each mora, in units of the fall after a nucleus.

    >>> _levels(Phrase(0, 4, nucleus=3)).tolist()
    [-0.55, 0.0, 0.0, -1.0]
    """
    levels = np.where(phrase.tones, 0.0, -1.0)
    if phrase.nucleus != 1:
        levels[0] = -_RISE
    if phrase.question:
        levels[-1] = _RISE
    return levels


def _response(target: Floats) -> Floats:
    """Smooth the target by the response of a critically damped second-order system."""
    times = np.arange(0, 8 / _BETA, FRAME_SHIFT)
    impulse = np.pad(times * np.exp(-_BETA * times), (round(_LAG / FRAME_SHIFT), 0))
    return np.convolve(np.pad(target, (len(impulse) - 1, 0), mode="edge"), impulse / impulse.sum(), "valid")
