"""Table 1: the six categories of an accent phrase, by what it does in the sentence."""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Ints
from inritsu.utterance import Utterance, Word

NAMES = ("noun+no", "noun+wa/ga", "noun+other", "declinable", "second declinable", "other")
POSSESSIVE, ARGUMENT, NOUN, DECLINABLE, SECOND, OTHER = range(len(NAMES))
_HELPERS = ("する", "できる", "出来る", "なる", "ない", "ある", "いる", "いたす", "致す")

# Not in the paper: the ways in which a phrase may end. The first that is its last word, or that word's form or part of
# speech, counts.
ENDINGS = (
    *("て", "接続助詞", "は", "が", "を", "も", "に", "で", "と", "の", "から", "並立助詞", "助詞"),
    *("副詞可能", "名詞", "接続詞", "副詞", "感動詞", "連用形", "連用テ接続", "仮定形", "基本形", "体言接続"),
)

# Six classes of ENDINGS, to label arcs with: from endings that close a clause to endings that lean on the next phrase.
# The last class also takes any phrase whose ending is not listed.
_ENDING_CLASSES = (
    ("接続助詞", "連用形", "仮定形"),
    ("は", "接続詞", "感動詞", "副詞可能", "並立助詞"),
    ("て", "連用テ接続"),
    ("名詞", "で", "から", "も", "助詞"),
    ("が", "に", "と", "副詞"),
    ("を", "の", "基本形", "体言接続"),
)
_CLASS_OF = {ending: number for number, members in enumerate(_ENDING_CLASSES) for ending in members}


def _words(utterance: Utterance) -> list[Sequence[Word]]:
    """Return the words of each accent phrase."""
    word_of = utterance.word_of
    return [utterance.words[word_of[phrase.start] : word_of[phrase.stop - 1] + 1] for phrase in utterance.phrases]


def categories(utterance: Utterance) -> Ints:
    """Return each phrase's category, as an index into NAMES."""
    phrases = _words(utterance)
    words_before = [None, *(words[-1] for words in phrases[:-1])]
    return np.array([_category(words, before) for words, before in zip(phrases, words_before, strict=True)])


def endings(utterance: Utterance) -> Ints:
    """Return each phrase's ending, as an index into ENDINGS, or len(ENDINGS) if it is not listed."""
    return np.array([_ending(words[-1]) for words in _words(utterance)])


def ending_classes(numbers: Ints) -> Ints:
    """Return the class, from 0 to 5, of each index that `endings` gives."""
    classes = [*(_CLASS_OF[ending] for ending in ENDINGS), len(_ENDING_CLASSES) - 1]
    return np.array(classes)[numbers]


def _ending(word: Word) -> int:
    tags = {word.surface, word.form, *word.pos}
    return next((number for number, ending in enumerate(ENDINGS) if ending in tags), len(ENDINGS))


def _category(words: Sequence[Word], before: Word | None) -> int:
    """Return a phrase's category, by its last word that is not a particle.

    So 終了した is declinable, and 行くのは is a noun with は.
    """
    head = next((word for word in reversed(words) if not _is(word, "助詞")), words[-1])
    if _is(head, "動詞", "形容詞", "助動詞"):
        return SECOND if before and _continues(before, words[0]) else DECLINABLE
    if not _is(head, "名詞"):
        return OTHER
    particle = words[-1].surface if _is(words[-1], "助詞") else ""
    if particle == "の":
        return POSSESSIVE
    return ARGUMENT if particle in ("は", "が", "を", "も") else NOUN


def _continues(before: Word, first: Word) -> bool:
    """Return whether a predicate goes on across the phrase boundary, as in 読んで|いる, 検討|する or 高く|ない."""
    if _is(first, "助動詞") or (_is(first, "動詞", "形容詞") and first.pos[1] in ("非自立", "接尾")):
        return True
    conjunctive = before.form.startswith("連用") or (before.surface in ("て", "で") and "接続助詞" in before.pos)
    return first.lemma in _HELPERS and (conjunctive or "サ変接続" in before.pos)


def _is(word: Word, *parts_of_speech: str) -> bool:
    return bool(word.pos) and word.pos[0] in parts_of_speech
