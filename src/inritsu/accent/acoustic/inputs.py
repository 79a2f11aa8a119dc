"""The model's inputs for each mora: F0 and voicing across it, its length, and the broad kinds of its phones.

It is never told the words, and F0 is in units of the voice's own range, so a low voice and a high one look alike.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from inritsu.accent.f0_outliers import without_outliers
from inritsu.arrays import Bools, Floats, Ints
from inritsu.compiled import compiled
from inritsu.text.ja import kana
from inritsu.utterance import FRAME_SHIFT, Mora, Utterance

_POINTS, _VOWEL_POINTS = 6, 3  # the number of points at which F0 is read across a mora, and across its vowel
_SETTLING = 2  # frames after an obstruent in which the obstruent still bends F0
_EVENING = 0.4  # how far the edge between two vowels is moved towards their middle
_USUAL_SPREAD, _USUAL_FRAMES = 0.2, 100  # the prior on a voice's spread, in octaves, and the prior's weight in frames


class Onset(IntEnum):
    NONE = 0
    SONORANT = 1
    VOICED_OBSTRUENT = 2
    VOICELESS = 3


class Rhyme(IntEnum):
    OPEN_VOWEL = 0
    CLOSE_VOWEL = 1  # i and u, which are higher in pitch and may be devoiced
    LONG = 2  # the second half of a long vowel
    NASAL = 3
    GEMINATE = 4


class Timing(NamedTuple):
    """The times and the kinds of phone of an utterance's morae, with a row for each mora."""

    edges: Floats  # (morae, 3) in frames: its start, the start of its vowel, and its end
    onset: Ints
    rhyme: Ints
    after_pause: Bools

    @staticmethod
    def of(utterance: Utterance) -> "Timing":
        morae, pauses = utterance.morae, utterance.pauses
        edges = np.array([(mora.start, mora.phones[-1].start, mora.end) for mora in morae]) / FRAME_SHIFT
        rhymes = [_rhyme(mora, None if i in pauses else morae[i - 1]) for i, mora in enumerate(morae)]
        after_pause = np.array([i in pauses for i in range(len(morae))])
        return Timing(edges, np.array([_onset(mora) for mora in morae]), np.array(rhymes), after_pause)

    def evened(self) -> "Timing":
        """Return the timing with the start of each mora that has no consonant moved towards an even split.

        An aligner has little to go by between two vowels or a vowel and ン, and nothing within a long vowel.
        """
        edges = self.edges.copy()
        for mora in np.flatnonzero((self.onset == Onset.NONE) & (self.rhyme != Rhyme.GEMINATE) & ~self.after_pause):
            middle = (edges[mora - 1, 1] + edges[mora, 2]) / 2
            pull = 1.0 if self.rhyme[mora] == Rhyme.LONG else _EVENING
            edges[mora - 1, 2] += pull * (middle - edges[mora - 1, 2])
            edges[mora, :2] = edges[mora - 1, 2]
        return self._replace(edges=edges)

    @property
    def before_pause(self) -> Bools:
        return np.append(self.after_pause[1:], True)


def _onset(mora: Mora) -> Onset:
    symbol = mora.phones[0].symbol
    if len(mora.phones) == 1:
        return Onset.NONE
    if symbol in kana.VOICELESS_CONSONANTS:
        return Onset.VOICELESS
    return Onset.SONORANT if symbol in kana.SONORANTS else Onset.VOICED_OBSTRUENT


def _rhyme(mora: Mora, previous: Mora | None) -> Rhyme:
    symbol = kana.voiced(mora.phones[-1].symbol)
    if symbol == "N":
        return Rhyme.NASAL
    if symbol == "cl":
        return Rhyme.GEMINATE
    if previous and len(mora.phones) == 1 and symbol == kana.voiced(previous.phones[-1].symbol):
        return Rhyme.LONG
    return Rhyme.CLOSE_VOWEL if symbol in ("i", "u") else Rhyme.OPEN_VOWEL


class Melody(NamedTuple):
    """The F0 contour and the voicing of an utterance, with a value for each frame."""

    octaves: Floats  # log2 F0, through the steady frames and on a line between them
    bend: Floats  # the tracked log2 F0 minus `octaves`, in voiced frames
    voiced: Bools
    steady: Bools  # voiced, in a sonorant, and no outlier

    @staticmethod
    def of(f0: Floats, timing: Timing) -> "Melody":
        """Build the melody from `f0`, which is in Hz and must have a voiced frame."""
        voiced = f0 > 0
        tracked = np.log2(np.where(voiced, f0, 1.0), dtype=np.float64)
        sonorant = _sonorant_frames(timing.edges, timing.onset, timing.rhyme, len(f0))
        steady = without_outliers(tracked, voiced & sonorant)
        if not steady.any():
            steady = voiced
        frames = np.flatnonzero(steady)
        octaves = np.interp(np.arange(len(f0)), frames, tracked[frames])
        return Melody(octaves, np.where(voiced, tracked - octaves, 0), voiced, steady)

    def read_late(self, frames: int) -> "Melody":
        """Shift F0 earlier by `frames`, for a voice whose rises and falls come late. Voicing is not shifted."""
        later = np.clip(np.arange(len(self.octaves)) + frames, 0, len(self.octaves) - 1)
        return self._replace(octaves=self.octaves[later])


@compiled
def _sonorant_frames(edges: Floats, onset: Ints, rhyme: Ints, frames: int) -> Bools:
    sonorant = np.zeros(frames, np.bool_)
    for mora in range(len(edges)):
        start, vowel, end = edges[mora]
        if onset[mora] >= Onset.VOICED_OBSTRUENT:
            start = vowel + _SETTLING
        if rhyme[mora] != Rhyme.GEMINATE:
            sonorant[max(round(start), 0) : max(round(end), 0)] = True
    return sonorant


@dataclass(frozen=True)
class Register:
    """The centre and the spread of a voice's pitch, in octaves."""

    centre: float
    spread: float  # the standard deviation within an utterance
    trust: float  # from 0 to 1: how far the centre holds for every utterance; 0 if only one was measured

    @staticmethod
    def of(melodies: Sequence[Melody]) -> "Register":
        pitches = [melody.octaves[melody.steady] for melody in melodies]
        frames = np.array([len(pitch) for pitch in pitches])
        centres = np.array([pitch.mean() for pitch in pitches])
        squares = frames @ [pitch.var() for pitch in pitches] + _USUAL_FRAMES * _USUAL_SPREAD**2
        spread = np.sqrt(squares / (frames.sum() + _USUAL_FRAMES))
        centre = frames @ centres / frames.sum()
        # Centres that lie far apart are those of several people, or of an actor's several moods.
        constancy = np.clip((0.35 - centres.std()) / 0.15, 0, 1)
        return Register(float(centre), float(spread), float(constancy * (1 - 1 / len(pitches))))


def model_inputs(timing: Timing, melody: Melody, register: Register) -> Floats:
    """Return the acoustic accent model's inputs, of shape (morae, inputs)."""
    columns = [*_pitch_columns(timing, melody, register), *_length_columns(timing), *setting(timing)]
    return np.column_stack(columns).astype(np.float32)


def _pitch_columns(timing: Timing, melody: Melody, register: Register) -> list[Floats]:
    start, vowel, end = timing.edges.T
    own_centre = melody.octaves[melody.steady].mean()
    pitch = (melody.octaves - own_centre) / register.spread
    across = part_means(pitch, start, end, _POINTS)
    in_vowel = part_means(pitch, vowel, end, _VOWEL_POINTS)
    level = in_vowel.mean(axis=1)
    slopes = np.diff(across.ravel(), prepend=across[0, 0]).reshape(across.shape)
    steps = np.diff(level, prepend=level[0], append=level[-1])
    in_register = level + (own_centre - register.centre) / register.spread
    constant = np.ones(len(level))
    return [
        np.clip(across / 2, -2, 2),
        np.clip(in_vowel / 2, -2, 2),
        np.tanh(2.5 * slopes),
        np.tanh(2 * np.diff(in_vowel, axis=1)),
        np.tanh(steps[:-1]),
        np.tanh(steps[1:]),
        part_means(np.tanh(melody.bend / register.spread), start, end, _POINTS // 2),
        part_means(melody.voiced.astype(float), start, end, _POINTS // 2) - 0.5,
        part_means(melody.steady.astype(float), start, end, _POINTS) - 0.5,
        register.trust * np.clip(in_register / 2, -2, 2),
        register.trust * constant,
        np.log(register.spread / _USUAL_SPREAD) * constant,
    ]


def _length_columns(timing: Timing) -> list[Floats]:
    start, vowel, end = timing.edges.T
    log_length = np.log(np.maximum(end - start, 2))
    silence = np.append(start[1:] - end[:-1], 0) * FRAME_SHIFT
    return [
        np.clip(2 * (log_length - log_length.mean()), -3, 3),
        log_length - np.log(0.125 / FRAME_SHIFT),
        (vowel - start) / np.maximum(end - start, 2),
        np.tanh(4 * silence),
    ]


def setting(timing: Timing) -> list[Floats]:
    """Return the input columns that need no audio: the kinds of phone, and the place in the utterance."""
    to_end = np.arange(len(timing.onset))[::-1]
    return [
        np.eye(len(Onset))[timing.onset],
        np.eye(len(Rhyme))[timing.rhyme],
        timing.after_pause.astype(float),
        timing.before_pause.astype(float),
        np.exp(-to_end / 3),
        np.exp(-to_end[::-1] / 3),
    ]


@compiled
def part_means(values: Floats, start: Floats, end: Floats, parts: int) -> Floats:
    """Return the mean of `values` (frames,) over equal parts of each interval, as (len(start), parts)."""
    means = np.zeros((len(start), parts))
    for row in range(len(start)):
        width = (end[row] - start[row]) / parts
        for part in range(parts):
            first = min(max(round(start[row] + part * width), 0), len(values) - 1)
            stop = max(round(start[row] + (part + 1) * width), first + 1)
            means[row, part] = values[first:stop].mean()
    return means
