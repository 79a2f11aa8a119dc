"""What a speaker's own models see of each mora, in units of that speaker's range and tempo."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf, log
from typing import NamedTuple

import numpy as np

from inritsu.accent.acoustic.inputs import Onset, Rhyme, Timing, part_means
from inritsu.accent.contour import Speech
from inritsu.arrays import Bools, Floats, Ints
from inritsu.utterance import Phone

_REACH = 2  # morae on each side: a nucleus shows mostly in what follows it
_UNVOICED = 0.2  # a mora with a smaller share of steady frames has no F0 of its own
_USUAL_SPREAD, _USUAL_FRAMES = 0.27, 100  # in octaves; and how many frames of a voice count for as much as that guess

HISTORY = ("one", "first", "level", "slope", "vocalic", "voiceless", "step", "last", "obstruent", "high", "unvoiced")
PLACE_COLUMNS = 5  # that a setting starts with


class Observation(NamedTuple):
    """A row for each mora."""

    cues: Floats  # the shape of F0, duration and energy around it
    setting: Floats  # what is known without listening: its place in the breath group, its kind, its neighbours'
    moves: Floats  # (morae, 2): F0 into its vowel, and through it
    history: Floats  # what those moves may depend on, besides the accent: HISTORY, and the kind of the mora before
    trust: Floats  # (morae,): how far its F0 was measured rather than interpolated

    def rows(self, chosen: Bools) -> "Observation":
        return Observation(*(array[chosen] for array in self))


@dataclass(frozen=True)
class Norms:
    """What is usual for a speaker."""

    centre: float  # of log F0, in octaves
    spread: float
    log_durations: dict[str, float]  # by phone
    morae: float = inf  # that all this was measured on

    @staticmethod
    def of(speech: Sequence[Speech]) -> "Norms":
        pitch = np.concatenate([one.contour[one.steady] for one in speech])
        durations = defaultdict(list)
        for phone in (phone for one in speech for mora in one.utterance.morae for phone in mora.phones):
            durations[phone.symbol].append(_log_duration(phone))
        typical = {symbol: float(np.mean(values)) for symbol, values in durations.items()}
        variance = (len(pitch) * pitch.var() + _USUAL_FRAMES * _USUAL_SPREAD**2) / (len(pitch) + _USUAL_FRAMES)
        morae = sum(len(one.utterance.morae) for one in speech)
        return Norms(float(pitch.mean()), float(np.sqrt(variance)), typical, morae)

    def lengthening(self, phone: Phone) -> float:
        return _log_duration(phone) - self.log_durations.get(phone.symbol, _log_duration(phone))


def _log_duration(phone: Phone) -> float:
    return log(max(phone.end - phone.start, 0.01))


class _Kinds(NamedTuple):
    """Each is (morae,)."""

    vocalic: Bools  # it has no consonant
    voiceless: Bools  # its consonant is
    obstruent: Bools  # its consonant is a voiced one
    high: Bools  # its vowel is i or u, which are higher in pitch
    unvoiced: Bools


class _Groups:
    """Where each mora lies in its breath group. Nothing looks past that."""

    def __init__(self, timing: Timing) -> None:
        group = np.cumsum(timing.after_pause)
        self.here = np.arange(len(group))
        self.opening = np.searchsorted(group, group)
        self.closing = np.searchsorted(group, group, "right") - 1

    def at(self, offset: int) -> Ints:
        """The mora that is this far from each, or the nearest in its group."""
        return np.minimum(np.maximum(self.here + offset, self.opening), self.closing)


def observe(speech: Speech, norms: Norms) -> Observation:
    timing = Timing.of(speech.utterance).evened()
    _, vowel, end = timing.edges.T
    pitch = part_means((speech.contour - norms.centre) / norms.spread, vowel, end, 2)  # (morae, halves of the vowel)
    energy = part_means(speech.energy.astype(float), vowel, end, 1)[:, 0]
    kinds = _Kinds(
        vocalic=(timing.onset == Onset.NONE) & (timing.rhyme != Rhyme.GEMINATE),
        voiceless=timing.onset == Onset.VOICELESS,
        obstruent=timing.onset == Onset.VOICED_OBSTRUENT,
        high=np.array([mora.phones[-1].symbol in ("i", "u") for mora in speech.utterance.morae]),
        unvoiced=part_means(speech.steady.astype(float), vowel, end, 1)[:, 0] < _UNVOICED,
    )
    groups = _Groups(timing)
    first, last = timing.after_pause, timing.before_pause
    previous, following = groups.at(-1), groups.at(1)
    one = np.ones(len(pitch))
    place = [one, first, groups.here == groups.opening + 1, last, groups.here == groups.closing - 1]
    kind_before = [kinds.vocalic[previous] & ~first, kinds.unvoiced[previous] & ~first]

    before = np.where(first[:, None], 0, pitch[previous])
    history = kinds._asdict() | {
        "one": one,
        "first": first,
        "last": last,
        "level": before[:, 1],
        "slope": before[:, 1] - before[:, 0],
        "step": np.where(groups.here <= groups.opening + 1, 0, before[:, 0] - pitch.mean(axis=1)[groups.at(-2)]),
    }
    energy_steps = [(energy - energy[previous]) / 2, (energy[following] - energy) / 2]
    return Observation(
        cues=np.column_stack([*_pitch_cues(pitch, groups), *_length_cues(speech, norms, groups), *energy_steps]),
        setting=np.column_stack([*place, *kinds, *(kind[following] for kind in kinds), *kind_before]),
        moves=np.column_stack([pitch[:, 0] - before[:, 1], pitch[:, 1] - pitch[:, 0]]),
        history=np.column_stack([*(history[name] for name in HISTORY), *kind_before]),
        trust=np.where(kinds.unvoiced, 0.1, 1.0),
    )


def _pitch_cues(pitch: Floats, groups: _Groups) -> list[Floats]:
    """From F0 (morae, 2): its slopes between the halves of the nearby vowels, its level, and its rises and falls."""
    halves = 2 * groups.here[:, None] + np.arange(-2 * _REACH, 2 * _REACH + 2)
    halves = np.clip(halves, 2 * groups.opening[:, None], 2 * groups.closing[:, None] + 1)
    slopes = np.diff(pitch.ravel()[halves])
    level = pitch.mean(axis=1)
    steps = np.diff(np.column_stack([level[groups.at(offset)] for offset in range(-_REACH, _REACH + 1)]))
    return [np.tanh(2 * slopes), level / 2, np.tanh(4 * np.maximum(steps, 0)), np.tanh(2 * np.minimum(steps, 0))]


def _length_cues(speech: Speech, norms: Norms, groups: _Groups) -> list[Floats]:
    """How long the vowel and the consonant are, here and in the morae on either side."""
    morae = speech.utterance.morae
    vowels = [norms.lengthening(mora.phones[-1]) for mora in morae]
    consonants = [norms.lengthening(mora.phones[0]) if len(mora.phones) > 1 else 0.0 for mora in morae]
    lengths = np.column_stack([vowels, consonants])
    return [lengths, 0.7 * lengths[groups.at(-1)], 0.7 * lengths[groups.at(1)]]
