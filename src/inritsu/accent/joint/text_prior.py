"""The text prior: the text model's scores, smoothed by how far they are to be believed.

The model itself is as sure of kana and of unknown words as of words that it knows. The figures for kana were fitted to
the dictionary accents of isolated words, written in kana.
"""

from typing import NamedTuple

import numpy as np

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats
from inritsu.text.ja import kana
from inritsu.utterance import Mora, Word

_WEAK_COST = 3.0  # of a nucleus on ー, ン or ッ, where jsut-label has one in 400
_FLAT_ODDS = 2.0  # of an unforeseen accent being flat, against its being on any one mora
_AWKWARD_ODDS = 0.3  # of its being on a devoiced mora, or on a vowel that follows a vowel
_AMBIGUOUS = 0.07  # the further chance of such an accent, in a word that its spelling does not identify
_MISPARSED = 0.4  # the same, where text with no kanji has been cut into several words
_KANA_WEIGHT = 0.8  # of the text model's scores for text with no kanji
_KANA_CUT_COST = 1.5  # of ending a phrase there with an ambiguous word, which is often part of a longer one

_OPEN_CLASSES = ("名詞", "フィラー")
_OPEN_CLASSES_IN_KANA = (*_OPEN_CLASSES, "動詞", "形容詞", "副詞", "感動詞")  # among kanji, those in kana are common


class TextPrior(NamedTuple):
    """The text model's score of each candidate, taken apart so that it can be believed more or less."""

    span: Floats  # of its span, with any accent
    accent: Floats  # the log probability of its accent, given the span
    unforeseen: Floats  # the same, for an accent that owes nothing to the text
    ambiguity: Floats  # the chance of such an accent that is due to spelling

    @staticmethod
    def of(lattice: Lattice, scores: Floats) -> "TextPrior":
        words, morae = lattice.utterance.words, lattice.utterance.morae
        word_of = np.array(lattice.utterance.word_of)
        first, last = word_of[lattice.start], word_of[lattice.stop - 1]
        all_kana = not any(_has_kanji(word) for word in words)
        ambiguous = np.array([_is_ambiguous(word, all_kana) for word in words])
        ambiguous_before = np.append(0, np.cumsum(ambiguous))
        ambiguity = np.where(ambiguous_before[last + 1] > ambiguous_before[first], _AMBIGUOUS, 0.0)
        if all_kana:
            ambiguity = np.where((ambiguity > 0) & (last > first), _MISPARSED, ambiguity)
            scores = _KANA_WEIGHT * scores - _KANA_CUT_COST * ((first > 0) & ambiguous[first - 1])

        weak_cost = _WEAK_COST * _nucleus_on(lattice, [mora.text in (kana.LONG, "ン", "ッ") for mora in morae])
        awkward = _nucleus_on(lattice, [_is_awkward(mora) for mora in morae])
        odds = np.select([lattice.nucleus == 0, weak_cost > 0, awkward], [_FLAT_ODDS, 1, _AWKWARD_ODDS], 1)
        scores, unforeseen = scores - weak_cost, np.log(odds) - weak_cost
        span = lattice.log_sum_over_accents(scores)
        return TextPrior(span, scores - span, unforeseen - lattice.log_sum_over_accents(unforeseen), ambiguity)

    def loosened(self, deviation: float) -> Floats:
        """The whole score, allowing that with this probability even a known phrase has an unforeseen accent."""
        foreseen = (1 - deviation) * (1 - self.ambiguity)
        with np.errstate(divide="ignore"):
            return self.span + np.logaddexp(self.accent + np.log(foreseen), self.unforeseen + np.log1p(-foreseen))


def _has_kanji(word: Word) -> bool:
    return any("々" <= character <= "〇" or "㐀" <= character <= "鿿" for character in word.surface)


def _is_ambiguous(word: Word, all_kana: bool) -> bool:
    if _has_kanji(word) or word.pos[1:2] in (("非自立",), ("接尾",), ("代名詞",), ("数",)):
        return False
    return bool(word.pos) and word.pos[0] in (_OPEN_CLASSES_IN_KANA if all_kana else _OPEN_CLASSES)


def _is_awkward(mora: Mora) -> bool:
    return mora.text in ("イ", "ウ") or mora.phones[-1].symbol in ("I", "U")


def _nucleus_on(lattice: Lattice, morae: list[bool]) -> Bools:
    """The candidates whose nucleus is on one of these morae, other than the phrase's first."""
    return (lattice.nucleus > 1) & np.array(morae)[lattice.start + lattice.nucleus - 1]
