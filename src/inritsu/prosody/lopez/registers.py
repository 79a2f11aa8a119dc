"""Section 3: a register of linguistic and prosodic features for each syllable, and speech made from those again."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.hmm.stats import sum_by
from inritsu.prosody.durations import PhoneDurations
from inritsu.prosody.lopez.features import breath_group_types, contexts
from inritsu.prosody.lopez.patterns import DURATIONS, contour, fit_patterns, nucleus
from inritsu.prosody.speech import Prosody, frame, pause_lengths, spoken, timed
from inritsu.utterance import FRAME_SHIFT, Utterance

# The columns of `timing`: seconds of pause after the syllable, its rhyme's lengthening, and its onset's less that.
PAUSE, RHYME, ONSET = range(3)


class Registers(NamedTuple):
    context: Ints
    pattern: Floats  # PSP1
    following: Floats  # PSP2: the pattern of the syllable that came next in the corpus
    timing: Floats

    @staticmethod
    def of(speech: Prosody, usual: PhoneDurations) -> "Registers":
        """Lengthening is Wightman and Ostendorf's. What follows the last syllable is a fresh start: the first."""
        utterance, patterns = speech.utterance, fit_patterns(speech)
        syllable, in_onset, _ = _structure(utterance)
        lengthening = usual.lengthening(spoken(utterance))
        count, total = (np.bincount(2 * syllable + in_onset, lengthening**power, 2 * len(patterns)) for power in (0, 1))
        rhyme, onset = (total / np.maximum(count, 1)).reshape(-1, 2).T
        timing = np.column_stack([pause_lengths(utterance), rhyme, np.where(count[1::2], onset - rhyme, 0)])
        context = contexts(utterance, breath_group_types(utterance, patterns))
        return Registers(context, patterns, np.roll(patterns, -1, axis=0), timing)

    @staticmethod
    def join(parts: Sequence["Registers"]) -> "Registers":
        return Registers(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    def take(self, rows: Ints) -> "Registers":
        return Registers(self.context[rows], self.pattern[rows], self.following[rows], self.timing[rows])

    def groups(self) -> Ints:
        """For each register, the rank of its context."""
        return np.unique(self.context, axis=0, return_inverse=True)[1].ravel()

    def averaged(self, sets: Ints) -> "Registers":
        """One for each set of registers, which must share a context. Only real pauses count in that of the pause."""
        _, first, index = np.unique(sets, return_index=True, return_inverse=True)
        pattern, following, timing = (
            sum_by(column, index, len(first)) / np.bincount(index)[:, None] for column in self[1:]
        )
        timing[:, PAUSE] *= np.bincount(index) / np.maximum(np.bincount(index, self.timing[:, PAUSE] > 0), 1)
        return Registers(self.context[first], pattern, following, timing)


def _structure(utterance: Utterance) -> tuple[Ints, Ints, Ints]:
    """For each phone its syllable and whether it is in the onset, and for each syllable which phone is its vowel."""
    sizes = np.array([len(syllable.phones) for syllable in utterance.morae])
    vowels = np.cumsum(sizes) - sizes + [nucleus(syllable) for syllable in utterance.morae]
    syllable = np.repeat(np.arange(len(sizes)), sizes)
    return syllable, (np.arange(len(syllable)) < vowels[syllable]).astype(int), vowels


def realise(utterance: Utterance, patterns: Floats, timing: Floats, usual: PhoneDurations, pause: float) -> Prosody:
    """Vowels come from the patterns, and consonants from the lengthening. `pause` serves where a register has none."""
    syllable, in_onset, vowels = _structure(utterance)
    patterns = np.column_stack([np.maximum(patterns[:, DURATIONS], FRAME_SHIFT / 2), patterns[:, 2:]])
    seconds = usual.seconds(spoken(utterance), timing[syllable, RHYME] + in_onset * timing[syllable, ONSET])
    seconds[vowels] = patterns[:, DURATIONS].sum(axis=1)
    result = timed(utterance, seconds, np.where(timing[:, PAUSE] > 0, timing[:, PAUSE], pause))
    return Prosody(result, contour(result, patterns, frame(result.duration)))
