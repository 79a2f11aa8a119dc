"""Changing one word of a transcript, and finding that word in the others."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from inritsu.languages.language import Readings
from inritsu.utterance import Utterance, Word

_LONGEST = 3  # words, of a change that is worth making elsewhere too


class Span(NamedTuple):
    """Where a word stands in a transcript, with any reading that is written on it."""

    word: str
    start: int
    stop: int


class Mend(NamedTuple):
    old: str  # as written, less any reading
    new: str


def spellings(words: Sequence[Word]) -> list[str]:
    return [word.surface for word in Utterance(tuple(words), ()).as_written().words]


def find_spans(text: str, words: Sequence[str], readings: Readings | None) -> list[Span | None]:
    """None for a word that the front end did not take from the text as it stands.

    >>> find_spans("The cat, the hat", ["the", "hat", "sat"], None)
    [Span(word='The', start=0, stop=3), Span(word='hat', start=13, stop=16), None]
    """
    before, after = (readings.before, readings.after) if readings else ("", "")
    spans: list[Span | None] = []
    done = 0
    for word in words:
        pattern = re.compile(f"(?:{before})?({re.escape(word)})(?:{after})?", re.IGNORECASE)
        found = pattern.search(text, done) if word else None
        spans.append(Span(found[1], *found.span()) if found else None)
        done = found.end() if found else done
    return spans


def changed_words(old: str, new: str, spans: Sequence[Span | None]) -> Mend | None:
    """The whole words of `old` that hold all of the difference, if they are few, and what has taken their place.

    >>> changed_words("a big cat", "a bog cat", find_spans("a big cat", ["a", "big", "cat"], None))
    Mend(old='big', new='bog')
    """
    start = _shared_start(old, new)
    stop = len(old) - _shared_start(old[start:][::-1], new[start:][::-1])
    touched = [span for span in spans if span and span.start < stop and start < span.stop]
    if not 1 <= len(touched) <= _LONGEST:
        return None
    start, stop = min(start, touched[0].start), max(stop, touched[-1].stop)
    word = touched[0].word if len(touched) == 1 and (start, stop) == touched[0][1:] else old[start:stop]
    replacement = new[start : len(new) - (len(old) - stop)]
    return Mend(word, replacement) if replacement.strip() else None


def _shared_start(a: str, b: str) -> int:
    return next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def mended(text: str, spans: Sequence[Span | None], mend: Mend) -> str:
    """Wherever the old text is whole words. A word that has a reading of its own is left alone.

    >>> mended("cat, concat, cat", find_spans("cat, concat, cat", ["cat", "concat", "cat"], None), Mend("cat", "bat"))
    'bat, concat, bat'
    """
    starts, stops = {span.start for span in spans if span}, {span.stop for span in spans if span}

    def replacement(found: re.Match[str]) -> str:
        return mend.new if found.start() in starts and found.end() in stops else found[0]

    return re.sub(re.escape(mend.old), replacement, text)
