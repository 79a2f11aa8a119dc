"""Aligned speech to train on, and new sentences spliced together from it."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from inritsu.align.neural.states import MIDDLE, QUIET, PhoneStates
from inritsu.arrays import Floats, Ints
from inritsu.signal.audio import HOP, RATE
from inritsu.utterance import Phone

LABELS_PER_SECOND = 1000
LABELS_PER_FRAME = LABELS_PER_SECOND * HOP // RATE
_NEARBY = 15  # clips this close in the list are likely to be from the same sitting
_FADE = np.linspace(0, 1, HOP, dtype=np.float32)


class AlignedClip(NamedTuple):
    speaker: str
    samples: Floats
    f0: Floats  # Hz for each 5 ms, and 0 where unvoiced
    labels: Ints  # the right output for each millisecond
    level: float  # the root mean square of its speech

    @staticmethod
    def of(speaker: str, samples: Floats, f0: Floats, labels: Ints) -> "AlignedClip":
        first, last = np.flatnonzero(labels != QUIET)[[0, -1]] * RATE // LABELS_PER_SECOND
        return AlignedClip(speaker, samples, f0, labels, float(samples[first:last].std()) + 1e-9)


def training_labels(states: PhoneStates, phones: Sequence[Phone], lag: float) -> Ints:
    """Return the right output for each millisecond. ッ and a following stop share their time equally."""
    phones = list(phones)
    for i, (geminate, stop) in enumerate(pairwise(tuple(phones))):
        if geminate.symbol == "cl" and stop.symbol in states.phones.members("starts-silent"):
            middle = (geminate.start + stop.end) / 2
            phones[i : i + 2] = [geminate._replace(end=middle), stop._replace(start=middle)]
    times = (np.arange(int(phones[-1].end * LABELS_PER_SECOND)) + 0.5) / LABELS_PER_SECOND
    return states.of_times(phones, times + lag).astype(np.int16)


def spliced(rng: Generator, clips: Sequence[AlignedClip], first: int, states: PhoneStates, frames: int) -> AlignedClip:
    """Splice nonsense of about `frames` frames of 5 ms, jumping to another clip in the middle of most vowels.

    There is so little text that the network would otherwise learn its words, and expect them of everyone.
    """
    joints = states.table[[states.phones.index[vowel] for vowel in "aiueo"], MIDDLE]
    clip, pieces, overlap = clips[first], [], None
    spoken = np.flatnonzero(_frame_labels(clip) != QUIET)
    start = int(max(spoken[0] - 40, 0) if rng.random() < 0.3 else rng.choice(spoken))
    while frames > 0:
        labels = _frame_labels(clip)
        exits = np.flatnonzero(np.isin(labels[:-1], joints))
        exits = exits[exits >= start + rng.integers(15, 60)]
        stop = int(exits[0]) if len(exits) else len(labels)
        samples = clip.samples[start * HOP : (stop + 1) * HOP] / clip.level
        if overlap is not None:
            samples[:HOP] = _FADE * samples[:HOP] + (1 - _FADE) * overlap
        length, overlap = (stop - start) * HOP, samples[-HOP:]
        pieces.append((samples[:length], clip.f0[start:stop], np.repeat(labels[start:stop], LABELS_PER_FRAME)))
        if stop == len(labels):
            break
        frames, start = frames - (stop - start), stop
        for other in np.clip(first + rng.integers(-_NEARBY, _NEARBY + 1, 4), 0, len(clips) - 1):
            if len(entries := np.flatnonzero(_frame_labels(clips[other]) == labels[stop])):
                clip, start = clips[other], int(rng.choice(entries))
                break
    samples, f0, labels = map(np.concatenate, zip(*pieces, strict=True))
    return AlignedClip(clip.speaker, samples, f0, labels, level=1.0)


def _frame_labels(clip: AlignedClip) -> Ints:
    return clip.labels[LABELS_PER_FRAME // 2 :: LABELS_PER_FRAME][: len(clip.f0)]
