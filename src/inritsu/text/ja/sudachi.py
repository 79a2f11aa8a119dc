"""The only module that touches Sudachi, whose dictionary comes with Open JTalk and knows many more words."""

from functools import cache, lru_cache
from threading import Lock
from typing import Any, NamedTuple

from inritsu.text.ja import kana

_LOCK = Lock()  # a tokenizer raises if a second thread enters it


class SudachiToken(NamedTuple):
    start: int
    stop: int
    reading: str  # as spelled in katakana
    pos: str
    standard: str  # the usual spelling of its dictionary form: 笑う for 嗤っ


@cache
def _dictionary() -> Any:
    from sudachipy import Dictionary  # type: ignore[import-untyped]

    return Dictionary()


@cache
def _tokenizer() -> Any:
    # Create() is for Sudachi before 0.7.
    return _dictionary().tokenizer() if hasattr(_dictionary(), "tokenizer") else _dictionary().create()


@lru_cache(maxsize=64)
def tokens(text: str) -> tuple[SudachiToken, ...]:
    """Return the words of the text that Sudachi knows."""
    with _LOCK:
        return tuple(
            SudachiToken(word.begin(), word.end(), reading, word.part_of_speech()[0], word.normalized_form())
            for word in _tokenizer().tokenize(text)
            if not word.is_oov() and kana.is_kana(reading := word.reading_form())
        )


@lru_cache(maxsize=4096)
def readings(word: str) -> tuple[str, ...]:
    """Return Sudachi's readings of exactly this word, in upper or lower case, with its own choice first."""
    chosen = [token.reading for token in tokens(word) if token[:2] == (0, len(word))]
    with _LOCK:
        listed = [entry.reading_form() for entry in _dictionary().lookup(word.lower())]
    return tuple(dict.fromkeys(filter(kana.is_kana, [*chosen, *listed])))
