"""Find where each analysed word stands in the user's text, whichever front end analysed it."""

import unicodedata
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from inritsu.sequences import matching_pairs
from inritsu.utterance import Word


class Span(NamedTuple):
    start: int
    stop: int


def is_unspaced(character: str) -> bool:
    """Return whether a character is of a script without spaces: kana, a Chinese character, or their punctuation."""
    return unicodedata.east_asian_width(character) in "WF" and not "\uac00" <= character <= "\ud7a3"


def word_spans(text: str, words: Sequence[Word]) -> list[Span]:
    """Return each word's span in the text.

    Words that the text spells differently, such as the words of a number, all get the span between their neighbours.
    """
    spellings = [_spelling(word) for word in words]
    separator = "" if any(map(is_unspaced, "".join(spellings))) else " "
    in_text = dict(matching_pairs(_folded(separator.join(spellings)), _folded(text)))
    found: list[Span | None] = []
    at = 0
    for spelling in spellings:
        own = [in_text.get(i) for i in range(at, at + len(spelling))]
        if own and own[0] is not None and own[-1] is not None and None not in own:
            found.append(Span(own[0], own[-1] + 1))
        else:
            found.append(None)
        at += len(spelling) + len(separator)
    spans: list[Span] = []
    for span, run in groupby(found):
        count = len(list(run))
        if span is None:
            following = found[len(spans) + count] if len(spans) + count < len(found) else None
            if spans and not any(spellings[len(spans) : len(spans) + count]):
                span = spans[-1]
            else:
                span = _letters_of(text, spans[-1].stop if spans else 0, following.start if following else len(text))
        spans += [span] * count
    return spans


def _spelling(word: Word) -> str:
    if word.unscripted:
        return ""
    return word.surface if word.spelling is None else word.spelling


def _folded(text: str) -> list[str]:
    return [unicodedata.normalize("NFKC", character).casefold() for character in text]


def _letters_of(text: str, start: int, stop: int) -> Span:
    """Return the span of text[start:stop] without the spaces and punctuation at its ends."""
    letters = [i for i in range(start, stop) if unicodedata.category(text[i])[0] not in "PZ" or text[i] in "%％"]
    return Span(letters[0], letters[-1] + 1) if letters else Span(stop, stop)
