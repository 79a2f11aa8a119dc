"""Accent phrases as rows of a table: what the global models see of a sentence."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.prosody.ishikawa.categories import NAMES, categories, endings
from inritsu.utterance import Utterance

LENGTHS = ("1,2", "3", "4", "5", "6", "other")  # in morae: the columns of Table 2
NO_PHRASE = len(NAMES)  # the category of a neighbour that is not there


class Phrases(NamedTuple):
    """The accent phrases of one sentence, or of several end to end. Each field and property is (phrases,)."""

    category: Ints  # as in Table 1
    ending: Ints  # see `categories.endings`
    morae: Ints
    accent: Ints  # 0 if flat, 1 if it falls after the first mora, and 2 if later
    opens: Bools  # whether the phrase is the first of its breath group
    final: Bools  # whether the phrase is the last of its sentence
    comma: Bools  # whether a comma or a full stop follows the phrase
    component: Floats  # in octaves; NaN where it is not known

    @staticmethod
    def of(utterance: Utterance, components: Floats | None = None) -> "Phrases":
        phrases = utterance.phrases
        word_stops = zip(utterance.words, utterance.word_edges[1:], strict=True)
        commas = {stop for word, stop in word_stops if word.ends_clause}
        return Phrases(
            category=categories(utterance),
            ending=endings(utterance),
            morae=np.array([phrase.length for phrase in phrases]),
            accent=np.array([min(phrase.nucleus, 2) for phrase in phrases]),
            opens=np.array([phrase.after_pause for phrase in phrases]),
            final=np.arange(len(phrases)) == len(phrases) - 1,
            comma=np.array([phrase.stop in commas for phrase in phrases]),
            component=np.full(len(phrases), np.nan) if components is None else components,
        )

    @staticmethod
    def join(sentences: Sequence["Phrases"]) -> "Phrases":
        return Phrases(*(np.concatenate(column) for column in zip(*sentences, strict=True)))

    @property
    def first(self) -> Bools:
        """Whether each phrase is the first of its sentence."""
        return np.roll(self.final, 1)

    @property
    def closes(self) -> Bools:
        """Whether each phrase is the last of its breath group."""
        return np.roll(self.opens, -1)

    @property
    def must_pause(self) -> Bools:
        """Whether the text shows a pause after each phrase."""
        return self.comma | self.final

    @property
    def position(self) -> Ints:
        """Each phrase's position in its breath group, from 0."""
        return running_total(np.ones(len(self.opens), int), self.opens) - 1

    @property
    def length_class(self) -> Ints:
        """Each phrase's length, as an index into LENGTHS."""
        return np.clip(self.morae - 2, 0, len(LENGTHS) - 1)

    @property
    def previous_category(self) -> Ints:
        return np.where(self.first, NO_PHRASE, np.roll(self.category, 1))

    @property
    def next_category(self) -> Ints:
        return np.where(self.final, NO_PHRASE, np.roll(self.category, -1))

    def without_punctuation(self) -> "Phrases":
        return self._replace(comma=np.zeros_like(self.comma))

    def without_endings(self) -> "Phrases":
        return self._replace(ending=np.zeros_like(self.ending))


def running_total(values: Ints, restarts: Bools) -> Ints:
    """Return the cumulative sum of positive values, starting again wherever `restarts` is True.

    >>> running_total(np.array([1, 2, 3, 4]), np.array([True, False, True, False]))
    array([1, 3, 3, 7])
    """
    total = np.cumsum(values)
    before_restart = np.maximum.accumulate(np.where(restarts, total - values, 0))
    return total - before_restart
