"""Accent phrases as rows of a table: what the global models see of a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.prosody.ishikawa.categories import NAMES, categories, endings
from inritsu.prosody.speech import one_hot
from inritsu.utterance import Utterance

LENGTHS = ("1,2", "3", "4", "5", "6", "other")  # in morae: the columns of Table 2
_NO_PHRASE = len(NAMES)


class Phrases(NamedTuple):
    """Of one sentence, or of several end to end."""

    category: Ints
    ending: Ints
    morae: Ints
    accent: Ints  # 0 if flat, 1 if it falls after the first mora, and 2 if later
    opens: Bools  # it is the first of its breath group
    final: Bools  # it is the last of its sentence
    comma: Bools  # a comma or a full stop follows it
    component: Floats  # in octaves; NaN where it is not known

    @staticmethod
    def of(utterance: Utterance, components: Floats | None = None) -> "Phrases":
        phrases = utterance.phrases
        commas = {
            stop for word, stop in zip(utterance.words, utterance.word_edges[1:], strict=True) if word.ends_clause
        }
        return Phrases(
            categories(utterance),
            endings(utterance),
            np.array([phrase.length for phrase in phrases]),
            np.array([min(phrase.nucleus, 2) for phrase in phrases]),
            np.array([phrase.after_pause for phrase in phrases]),
            np.arange(len(phrases)) == len(phrases) - 1,
            np.array([phrase.stop in commas for phrase in phrases]),
            np.full(len(phrases), np.nan) if components is None else components,
        )

    @staticmethod
    def join(sentences: Sequence["Phrases"]) -> "Phrases":
        return Phrases(*(np.concatenate(column) for column in zip(*sentences, strict=True)))

    @property
    def closes(self) -> Bools:
        """It is the last of its breath group."""
        return np.roll(self.opens, -1)

    @property
    def must_pause(self) -> Bools:
        return self.comma | self.final

    def without_punctuation(self) -> "Phrases":
        return self._replace(comma=np.zeros_like(self.comma))

    def without_endings(self) -> "Phrases":
        return self._replace(ending=np.zeros_like(self.ending))

    @property
    def position(self) -> Ints:
        """In its breath group, from 0."""
        return running_total(np.ones(len(self.opens), int), self.opens) - 1

    @property
    def length_class(self) -> Ints:
        return np.clip(self.morae - 2, 0, len(LENGTHS) - 1)

    @property
    def neighbours(self) -> tuple[Ints, Ints]:
        """The categories of the phrases before and after it in the sentence."""
        return (
            np.where(np.roll(self.final, 1), _NO_PHRASE, np.roll(self.category, 1)),
            np.where(self.final, _NO_PHRASE, np.roll(self.category, -1)),
        )

    def factors(self) -> Bools:
        """The nine control factors of the conventional method. The next category stands in for dependency."""
        columns = [
            (self.length_class, len(LENGTHS)),
            (self.category, len(NAMES)),
            *((neighbour, len(NAMES) + 1) for neighbour in self.neighbours),
            (self.opens.astype(int) + np.roll(self.final, 1), 3),  # the boundary before: plain, pause, sentence
            (self.closes.astype(int) + self.final, 3),
            (np.minimum(self.position, 2), 3),
            (self.accent, 3),
            (np.where(self.opens, 2, np.roll(self.accent, 1) > 0), 3),  # an accent before it brings downstep
        ]
        return one_hot(np.column_stack([values for values, _ in columns]), [levels for _, levels in columns])


def running_total(values: Ints, restarts: Bools) -> Ints:
    """The sum of positive values since the last restart, inclusive.

    >>> running_total(np.array([1, 2, 3, 4]), np.array([True, False, True, False]))
    array([1, 3, 3, 7])
    """
    total = np.cumsum(values)
    return total - np.maximum.accumulate(np.where(restarts, total - values, 0))
