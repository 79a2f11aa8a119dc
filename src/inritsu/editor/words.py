"""Changing one word of a transcript, and finding that word in the others."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from inritsu.text.edits import with_ruby
from inritsu.text.places import word_spans
from inritsu.text.tags import blanked
from inritsu.utterance import Utterance, Word

_LONGEST = 3  # words, of a change that is worth making elsewhere too


class Place(NamedTuple):
    """Where a word stands in a transcript, with any reading that is written on it."""

    word: str
    start: int
    stop: int


class Mend(NamedTuple):
    old: str  # as written, less any reading
    new: str


def find_places(text: str, words: Sequence[Word]) -> list[Place | None]:
    """Return the place of each word that the page shows, or None if it has no stretch of the text to itself."""
    spans = word_spans(blanked(text), Utterance(tuple(words), ()).as_written().words)
    return [
        Place(text[span.start : span.stop], *with_ruby(text, span))
        if span.start < span.stop and spans.count(span) == 1
        else None
        for span in spans
    ]


def changed_words(old: str, new: str, places: Sequence[Place | None]) -> Mend | None:
    """Return the whole words of `old` that hold all of the difference, if they are few, and their replacement.

    >>> changed_words("big cat", "bog cat", [Place("big", 0, 3), Place("cat", 4, 7)])
    Mend(old='big', new='bog')
    """
    start = _shared_start(old, new)
    stop = len(old) - _shared_start(old[start:][::-1], new[start:][::-1])
    touched = [place for place in places if place and place.start < stop and start < place.stop]
    if not 1 <= len(touched) <= _LONGEST:
        return None
    start, stop = min(start, touched[0].start), max(stop, touched[-1].stop)
    word = touched[0].word if len(touched) == 1 and (start, stop) == touched[0][1:] else old[start:stop]
    replacement = new[start : len(new) - (len(old) - stop)]
    return Mend(word, replacement) if replacement.strip() else None


def _shared_start(a: str, b: str) -> int:
    return next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def replaced(text: str, places: Sequence[Place | None], mend: Mend) -> str:
    """Mend the text wherever the old text is whole words. A word that has a reading of its own is left alone.

    >>> replaced("cat, concat", [Place("cat", 0, 3), Place("concat", 5, 11)], Mend("cat", "bat"))
    'bat, concat'
    """
    starts, stops = {place.start for place in places if place}, {place.stop for place in places if place}

    def replacement(found: re.Match[str]) -> str:
        return mend.new if found.start() in starts and found.end() in stops else found[0]

    return re.sub(re.escape(mend.old), replacement, text)
