"""Transcripts with one word wrong, or one mora."""

from collections.abc import Iterable, Sequence
from typing import Literal

from numpy.random import Generator

from inritsu.text.ja import kana
from inritsu.utterance import Transcript, Utterance, Word

Edit = Literal["replaced", "dropped", "added"]
EDITS: tuple[Edit, ...] = ("replaced", "dropped", "added")
_MORAE = kana.to_morae(
    "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワ"
    "ガギグゲゴザジズゼゾダデドバビブベボパピプペポ"
)


def _is_japanese(word: Word) -> bool:
    return bool(word.pos) and not word.pos[0].isascii()


def _is_content_word(word: Word) -> bool:
    """Tell whether the word is a Japanese noun of 3 to 5 morae or, in other languages, has 4 phones or more."""
    if not _is_japanese(word):
        return len(word.phones) >= 4
    return word.pos[0] == "名詞" and word.pos[1] not in ("数", "接尾", "非自立") and 3 <= len(word.morae) <= 5


def _content_words(transcript: Transcript) -> list[Word]:
    words = (
        transcript.words if _is_japanese(transcript.words[0]) else Utterance(transcript.words, ()).as_written().words
    )
    return list(filter(_is_content_word, words))


def vocabulary_of(transcripts: Iterable[Transcript]) -> list[str]:
    return sorted({word.surface for transcript in transcripts for word in _content_words(transcript)})


def with_wrong_word(
    rng: Generator, text: str, transcript: Transcript, edit: Edit, vocabulary: Sequence[str], separator: str = ""
) -> str | None:
    """Replace or drop a content word, or add a word of `vocabulary` before it. Return None if no word suits."""
    own = [word.surface for word in _content_words(transcript) if word.surface in text]
    others = [other for other in vocabulary if other not in text]
    if not (own and others) or (edit == "dropped" and len(transcript.words) == 1):
        return None
    word, other = own[rng.integers(len(own))], others[rng.integers(len(others))]
    return text.replace(word, {"replaced": other, "dropped": "", "added": other + separator + word}[edit], 1)


def with_wrong_mora(rng: Generator, text: str, transcript: Transcript, edit: Edit) -> str | None:
    """Give a noun of a Japanese text ruby with one mora replaced, dropped or added. Return None if that fails."""
    own = [word for word in _content_words(transcript) if word.surface in text]
    if not own:
        return None
    word = own[rng.integers(len(own))]
    morae, at = [mora.text for mora in word.morae], int(rng.integers(len(word.morae)))
    other = _MORAE[rng.integers(len(_MORAE))].text
    morae[at : at + 1] = {"replaced": [other], "dropped": [], "added": [morae[at], other]}[edit]
    if morae[0] == kana.LONG or tuple(map(kana.sound, kana.to_morae("".join(morae)))) == kana.sounds([word]):
        return None
    return text.replace(word.surface, f"｜{word.surface}《{''.join(morae)}》", 1)
