"""What is measured of each syllable: its contour of F0, its voicing, loudness and length, and the silence after it.

All is relative to the utterance itself, so that one recording can be labelled alone.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.text.zh import pinyin
from inritsu.utterance import FRAME_SHIFT, Mora, Utterance

POINTS = 8  # at which a final's F0 is taken
_PARTS = 4  # of a final, in which its voicing and loudness are averaged
_USUAL_SPREAD = 0.22  # octaves: the standard deviation of a reader's F0
_USUAL_FRAMES = 60  # the weight of that against the utterance's own
_WIDEST = 3.5  # standard deviations; F0 beyond them is creak, or the tracker's error
_SONORANTS = ("m", "n", "l", "r")
# The initials that make a syllable longer or shorter than it is on average, as a log ratio.
_INTRINSIC_LENGTH = dict.fromkeys(("p", "t", "k", "q", "c", "ch", "x", "s", "sh", "f", "h"), 0.12)
_INTRINSIC_LENGTH |= dict.fromkeys(("b", "d", "g", *_SONORANTS), -0.06)
_WITHOUT_INITIAL = -0.1


@dataclass(frozen=True)
class Cues:
    """Each array has a row for each syllable."""

    pitch: Floats  # (syllables, POINTS), in standard deviations about the utterance's median
    voicing: Floats  # (syllables, _PARTS), the share of voiced frames
    loudness: Floats  # (syllables, _PARTS), in standard deviations
    seconds: Floats
    lengthening: Floats  # the log of its length over what is expected of such a syllable at this rate of speech
    pause: Floats  # seconds of silence after it; the last syllable has a second
    onset: Floats  # (syllables, 2): whether it has no initial, and whether its initial is a sonorant

    @staticmethod
    def of(utterance: Utterance, f0: Floats, energy: Floats) -> "Cues":
        morae, frames = utterance.morae, min(len(f0), len(energy))
        finals = [_frames(_final_start(mora), mora.end, frames) for mora in morae]
        inside = np.concatenate(finals)
        pitch, voiced = _pitch(f0, inside), (f0 > 0).astype(float)
        level = (energy - energy[inside].mean()) / (energy[inside].std() + 1e-3)
        seconds = np.array([max(mora.end - mora.start, FRAME_SHIFT) for mora in morae])
        initials = [mora.phones[0].symbol if _has_initial(mora) else "" for mora in morae]
        length = np.log(seconds) - [_INTRINSIC_LENGTH.get(one, 0.0) if one else _WITHOUT_INITIAL for one in initials]
        return Cues(
            pitch=np.array([_means(pitch[own], POINTS) for own in finals]),
            voicing=np.array([_means(voiced[own], _PARTS) for own in finals]),
            loudness=np.array([_means(level[own], _PARTS) for own in finals]).clip(-_WIDEST, _WIDEST),
            seconds=seconds,
            lengthening=length - np.median(length),
            pause=np.array([*(after.start - mora.end for mora, after in pairwise(morae)), 1.0]),
            onset=np.array([[not one, one in _SONORANTS] for one in initials], float),
        )


def _has_initial(mora: Mora) -> bool:
    return len(mora.phones) > 1 and bool(pinyin.INITIAL.fullmatch(mora.phones[0].symbol))


def _final_start(mora: Mora) -> float:
    return mora.phones[_has_initial(mora)].start


def _frames(start: float, end: float, count: int) -> Ints:
    first = min(round(start / FRAME_SHIFT), count - 1)
    return np.arange(first, min(max(round(end / FRAME_SHIFT), first + 1), count))


def _pitch(f0: Floats, inside: Ints) -> Floats:
    """Standardise log F0 over the frames `inside` the finals, and bridge the frames that are unvoiced or outside."""
    voiced = np.unique(inside[f0[inside] > 0])
    if not len(voiced):
        return np.zeros(len(f0))
    octaves = np.log2(f0[voiced])
    low, middle, high = np.quantile(octaves, [0.16, 0.5, 0.84])
    spread = np.average([(high - low) / 2, _USUAL_SPREAD], weights=[len(voiced), _USUAL_FRAMES])
    return np.interp(np.arange(len(f0)), voiced, ((octaves - middle) / spread).clip(-_WIDEST, _WIDEST))


def _means(values: Floats, parts: int) -> Floats:
    """Return the mean of each of several equal parts, whatever the number of values."""
    return np.repeat(values, parts).reshape(parts, -1).mean(axis=1)
