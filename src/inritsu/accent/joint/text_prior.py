"""The text prior: the text model's scores, smoothed by how far they are to be believed.

The text model by itself is as sure of a word that the dictionary lacks as of a word that the dictionary has.
"""

from typing import NamedTuple

import numpy as np

from inritsu.accent.joint.lexical import with_given_accents
from inritsu.accent.joint.phonotactics import shipped_phonotactics
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.utterance import Word

GUESSED = 0.5  # the chance that a guessed accent tells nothing
_GIVEN = 0.1  # the factor on the chance of an unforeseen accent, where the user has given the accent


class TextPrior(NamedTuple):
    """The text model's score of each candidate, split into parts so that trust in the text can be varied."""

    span: Floats  # the log score of the candidate's span, summed over its accents
    accent: Floats  # the log probability of the candidate's accent, given the span
    unforeseen: Floats  # the log probability of its accent by phonotactics alone
    ambiguity: Floats  # the chance of an unforeseen accent because a word's accent was guessed
    doubt: Floats  # the factor on the speaker's own rate of unforeseen accents

    @staticmethod
    def of(lattice: Lattice, scores: Floats) -> "TextPrior":
        words = lattice.utterance.words
        scores, is_given = with_given_accents(lattice, scores)
        guesses_before = np.cumsum([0, *(is_guessed(word) for word in words for _ in word.morae)])
        has_guess = guesses_before[lattice.stop] > guesses_before[lattice.start]
        span = lattice.log_sum_over_accents(scores)
        return TextPrior(
            span=span,
            accent=scores - span,
            unforeseen=shipped_phonotactics().log_probabilities(lattice),
            ambiguity=np.where(has_guess & ~is_given, GUESSED, 0.0),
            doubt=np.where(is_given, _GIVEN, 1.0),
        )

    def loosened(self, deviation: float) -> Floats:
        """Return the candidates' scores when any phrase has an unforeseen accent with probability `deviation`."""
        foreseen = (1 - deviation * self.doubt) * (1 - self.ambiguity)
        with np.errstate(divide="ignore"):
            return self.span + np.logaddexp(self.accent + np.log(foreseen), self.unforeseen + np.log1p(-foreseen))

    @property
    def blind(self) -> Floats:
        """Return the candidates' scores when the text gives the spans but says nothing about the accents."""
        return self.span + self.unforeseen


def is_guessed(word: Word) -> bool:
    """Tell whether the word is a noun that the dictionary lacks with this reading, and so has no sandhi rule."""
    is_noun = word.pos[:1] in (("名詞",), ("フィラー",)) and "数" not in word.pos
    return is_noun and word.sandhi == "*" and not word.accent_from
