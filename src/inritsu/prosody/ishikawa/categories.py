"""Table 1: the six categories of an accent phrase, by what it does in the sentence."""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Ints
from inritsu.utterance import Utterance, Word

NAMES = ("noun+no", "noun+wa/ga", "noun+other", "declinable", "second declinable", "other")
POSSESSIVE, ARGUMENT, NOUN, DECLINABLE, SECOND, OTHER = range(len(NAMES))
_HELPERS = ("する", "できる", "出来る", "なる", "ない", "ある", "いる", "いたす", "致す")

# Beyond the paper: how a phrase ends. The first of these that is its last word, or describes that, counts.
ENDINGS = (
    *("て", "接続助詞", "は", "が", "を", "も", "に", "で", "と", "の", "から", "並立助詞", "助詞"),
    *("副詞可能", "名詞", "接続詞", "副詞", "感動詞", "連用形", "連用テ接続", "仮定形", "基本形", "体言接続"),
)


def _words(utterance: Utterance) -> list[Sequence[Word]]:
    word_of = utterance.word_of
    return [utterance.words[word_of[phrase.start] : word_of[phrase.stop - 1] + 1] for phrase in utterance.phrases]


def categories(utterance: Utterance) -> Ints:
    phrases = _words(utterance)
    return np.array([_category(words, phrases[i - 1][-1] if i else None) for i, words in enumerate(phrases)])


def endings(utterance: Utterance) -> Ints:
    """For each phrase its number in ENDINGS, or one more than the last."""
    tags = ({words[-1].surface, words[-1].form, *words[-1].pos} for words in _words(utterance))
    return np.array([next((i for i, ending in enumerate(ENDINGS) if ending in own), len(ENDINGS)) for own in tags])


def _category(words: Sequence[Word], before: Word | None) -> int:
    """The last word that is no particle decides, so 終了した is declinable, and 行くのは is a noun with は."""
    head = next((word for word in reversed(words) if not _is(word, "助詞")), words[-1])
    if _is(head, "動詞", "形容詞", "助動詞"):
        return SECOND if before and _continues(before, words[0]) else DECLINABLE
    if not _is(head, "名詞"):
        return OTHER
    particle = words[-1].surface if _is(words[-1], "助詞") else ""
    return POSSESSIVE if particle == "の" else ARGUMENT if particle in ("は", "が", "を", "も") else NOUN


def _continues(before: Word, first: Word) -> bool:
    """Whether a predicate goes on across the phrase boundary, as in 読んで|いる, 検討|する or 高く|ない."""
    if _is(first, "助動詞") or (_is(first, "動詞", "形容詞") and first.pos[1] in ("非自立", "接尾")):
        return True
    conjunctive = before.form.startswith("連用") or (before.surface in ("て", "で") and "接続助詞" in before.pos)
    return first.lemma in _HELPERS and (conjunctive or "サ変接続" in before.pos)


def _is(word: Word, *parts_of_speech: str) -> bool:
    return bool(word.pos) and word.pos[0] in parts_of_speech
