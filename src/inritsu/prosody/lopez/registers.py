"""Section 3: a register of linguistic and prosodic features for each syllable, and prosody rebuilt from registers."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.stats import count_and_sum, sum_by
from inritsu.prosody.durations import PhoneDurations
from inritsu.prosody.lopez.features import breath_group_types, contexts
from inritsu.prosody.lopez.patterns import DURATIONS, PITCHES, contour, fit_patterns, nucleus
from inritsu.prosody.speech import Prosody, frame, pause_lengths, spoken, timed
from inritsu.utterance import FRAME_SHIFT, Utterance

# The columns of `timing`: seconds of pause after the syllable, the rhyme's lengthening, and the onset's minus the
# rhyme's.
PAUSE, RHYME, ONSET = range(3)


class Registers(NamedTuple):
    context: Ints  # (syllables, 5): the linguistic features
    pattern: Floats  # (syllables, 5): PSP1
    following: Floats  # (syllables, 5): PSP2, the pattern of the syllable that came next in the corpus
    timing: Floats  # (syllables, 3)

    @staticmethod
    def of(speech: Prosody, usual: PhoneDurations) -> "Registers":
        """Return the registers of one sentence. The last syllable's PSP2 is the first syllable's pattern."""
        patterns = fit_patterns(speech)
        context = contexts(speech.utterance, breath_group_types(speech.utterance, patterns))
        return Registers(context, patterns, np.roll(patterns, -1, axis=0), _timing(speech.utterance, usual))

    @staticmethod
    def join(parts: Sequence["Registers"]) -> "Registers":
        return Registers(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    def take(self, rows: Ints) -> "Registers":
        return Registers(self.context[rows], self.pattern[rows], self.following[rows], self.timing[rows])

    def groups(self) -> Ints:
        """Return, for each register, the index of its context among the distinct contexts."""
        return np.unique(self.context, axis=0, return_inverse=True)[1].ravel()

    def averaged(self, sets: Ints) -> "Registers":
        """Return the mean of each set of registers, which must share a context.

        `sets` has a number for each register.
        """
        _, first, rank, sizes = np.unique(sets, return_index=True, return_inverse=True, return_counts=True)

        def mean(column: Floats) -> Floats:
            return sum_by(column, rank, len(sizes)) / sizes[:, None]

        timing = mean(self.timing)
        pauses = np.bincount(rank, self.timing[:, PAUSE] > 0)
        timing[:, PAUSE] *= sizes / np.maximum(pauses, 1)  # only real pauses count in the mean of the pause
        return Registers(self.context[first], mean(self.pattern), mean(self.following), timing)


def members_of(groups: Ints) -> list[Ints]:
    """Return the rows of each group, in order.

    >>> members_of(np.array([1, 0, 1]))
    [array([1]), array([0, 2])]
    """
    return np.split(np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))[:-1])


class _Structure(NamedTuple):
    syllable: Ints  # (phones,): the syllable that each phone is in
    in_onset: Bools  # (phones,)
    vowel: Ints  # (syllables,): the index of each syllable's vowel among the phones

    @staticmethod
    def of(utterance: Utterance) -> "_Structure":
        sizes = np.array([len(syllable.phones) for syllable in utterance.morae])
        first_phones = np.cumsum(sizes) - sizes
        vowel = first_phones + [nucleus(syllable) for syllable in utterance.morae]
        syllable = np.repeat(np.arange(len(sizes)), sizes)
        return _Structure(syllable, np.arange(len(syllable)) < vowel[syllable], vowel)


def _timing(utterance: Utterance, usual: PhoneDurations) -> Floats:
    """Return the `timing` of each syllable.

    The lengthening of a rhyme or an onset is the mean over its phones, after Wightman and Ostendorf.
    """
    syllable, in_onset, vowel = _Structure.of(utterance)
    lengthening = usual.lengthening(spoken(utterance))
    rhyme_phones, rhyme_sum = count_and_sum(lengthening[~in_onset], syllable[~in_onset], len(vowel))
    onset_phones, onset_sum = count_and_sum(lengthening[in_onset], syllable[in_onset], len(vowel))
    rhyme = rhyme_sum / rhyme_phones
    onset = onset_sum / np.maximum(onset_phones, 1)
    return np.column_stack([pause_lengths(utterance), rhyme, np.where(onset_phones, onset - rhyme, 0)])


def realise(utterance: Utterance, chosen: Registers, usual: PhoneDurations, pause: float) -> Prosody:
    """Build prosody from the chosen registers: vowels from the patterns, and consonants from the lengthening.

    `pause` is the length in seconds of a pause whose register has none.
    """
    syllable, in_onset, vowel = _Structure.of(utterance)
    line_seconds = np.maximum(chosen.pattern[:, DURATIONS], FRAME_SHIFT / 2)
    lengthening = chosen.timing[syllable, RHYME] + in_onset * chosen.timing[syllable, ONSET]
    seconds = usual.seconds(spoken(utterance), lengthening)
    seconds[vowel] = line_seconds.sum(axis=1)
    pauses = chosen.timing[:, PAUSE]
    result = timed(utterance, seconds, np.where(pauses > 0, pauses, pause))
    patterns = np.column_stack([line_seconds, chosen.pattern[:, PITCHES]])
    return Prosody(result, contour(result, patterns, frame(result.duration)))
