"""What a speaker's own model sees of each mora, in units of that speaker's range."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inritsu.accent.acoustic.inputs import Onset, Rhyme, Timing, part_means
from inritsu.accent.contour import Speech
from inritsu.arrays import Bools, Floats

_UNVOICED = 0.2  # a mora with a smaller share of steady frames has no F0 of its own
_USUAL_SPREAD, _USUAL_FRAMES = 0.27, 100  # the prior on a voice's spread, in octaves, and the prior's weight in frames

HISTORY = ("one", "first", "level", "slope", "vocalic", "voiceless", "step", "last", "obstruent", "high", "unvoiced")


class Observation(NamedTuple):
    """The speaker model's view of an utterance, with a row for each mora."""

    moves: Floats  # (morae, 2): the change of F0 into the mora's vowel, and through the vowel
    history: Floats  # what those moves may depend on, besides the accent: HISTORY, and the kind of the mora before
    trust: Floats  # (morae,): how far its F0 was measured rather than interpolated

    def rows(self, chosen: Bools) -> "Observation":
        return Observation(*(array[chosen] for array in self))


@dataclass(frozen=True)
class Norms:
    """The mean and the spread of a speaker's log F0."""

    centre: float  # the mean of log F0, in octaves
    spread: float

    @staticmethod
    def of(speech: Sequence[Speech]) -> "Norms":
        pitch = np.concatenate([one.contour[one.steady] for one in speech])
        variance = (len(pitch) * pitch.var() + _USUAL_FRAMES * _USUAL_SPREAD**2) / (len(pitch) + _USUAL_FRAMES)
        return Norms(float(pitch.mean()), float(np.sqrt(variance)))


def observe(speech: Speech, norms: Norms) -> Observation:
    """Measure how F0 moves through each mora. No feature looks back past the start of a breath group."""
    timing = Timing.of(speech.utterance).evened()
    _, vowel, end = timing.edges.T
    pitch = part_means((speech.contour - norms.centre) / norms.spread, vowel, end, 2)  # (morae, halves of the vowel)
    first = timing.after_pause
    before = np.where(first[:, None], 0, np.roll(pitch, 1, axis=0))
    vocalic = (timing.onset == Onset.NONE) & (timing.rhyme != Rhyme.GEMINATE)
    unvoiced = part_means(speech.steady.astype(float), vowel, end, 1)[:, 0] < _UNVOICED
    history = {
        "one": np.ones(len(pitch)),
        "first": first,
        "last": timing.before_pause,
        "level": before[:, 1],
        "slope": before[:, 1] - before[:, 0],
        "step": np.where(first | np.roll(first, 1), 0, before[:, 0] - np.roll(pitch.mean(axis=1), 2)),
        "vocalic": vocalic,
        "voiceless": timing.onset == Onset.VOICELESS,
        "obstruent": timing.onset == Onset.VOICED_OBSTRUENT,
        "high": np.array([mora.phones[-1].symbol in ("i", "u") for mora in speech.utterance.morae]),
        "unvoiced": unvoiced,
    }
    kind_before = [np.roll(vocalic, 1) & ~first, np.roll(unvoiced, 1) & ~first]
    return Observation(
        moves=np.column_stack([pitch[:, 0] - before[:, 1], pitch[:, 1] - pitch[:, 0]]),
        history=np.column_stack([*(history[name] for name in HISTORY), *kind_before]),
        trust=np.where(unvoiced, 0.1, 1.0),
    )
