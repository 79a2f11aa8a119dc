"""The text prior: the text model's scores, smoothed by how far they are to be believed.

The model itself is as sure of a word that the dictionary lacks as of one that it knows.
"""

from typing import NamedTuple

import numpy as np

from inritsu.accent.joint.lexical import with_given_accents
from inritsu.accent.joint.phonotactics import shipped_phonotactics
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.utterance import Word

GUESSED = 0.5  # the chance that a guessed accent tells nothing
_GIVEN = 0.1  # of the usual chance of an unforeseen accent, where the user has given one


class TextPrior(NamedTuple):
    """The text model's score of each candidate, taken apart so that it can be believed more or less."""

    span: Floats  # of its span, with any accent
    accent: Floats  # the log probability of its accent, given the span
    unforeseen: Floats  # the same, for an accent that owes nothing to the text
    ambiguity: Floats  # the chance of such an accent that is due to a guess
    doubt: Floats  # how much of the speaker's own rate of such accents applies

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
        """The whole score, allowing that with this probability even a known phrase has an unforeseen accent."""
        foreseen = (1 - deviation * self.doubt) * (1 - self.ambiguity)
        with np.errstate(divide="ignore"):
            return self.span + np.logaddexp(self.accent + np.log(foreseen), self.unforeseen + np.log1p(-foreseen))

    @property
    def blind(self) -> Floats:
        """The whole score, with nothing said of the accents."""
        return self.span + self.unforeseen


def is_guessed(word: Word) -> bool:
    """It is a noun that the dictionary lacks, or lacks with this reading, so it has no rule of sandhi either."""
    is_noun = word.pos[:1] in (("名詞",), ("フィラー",)) and "数" not in word.pos
    return is_noun and word.sandhi == "*" and not word.accent_from
