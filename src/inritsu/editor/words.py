"""Changing one word of a transcript, and finding that word in the others."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from inritsu.languages.language import Readings
from inritsu.text.edits import with_ruby
from inritsu.text.places import word_spans
from inritsu.text.tags import blanked
from inritsu.utterance import Word

_LONGEST = 3  # words, of a change that is worth making elsewhere too


class Place(NamedTuple):
    """Where a word stands in a transcript, with any reading that is written on it."""

    word: str
    start: int
    stop: int
    is_bound: bool = False  # it is only a part of a compound


class Mend(NamedTuple):
    old: str  # as written, less any reading
    new: str
    replaces: frozenset[str] = frozenset()  # the readings of the user's own that it changes too, as ruby or as phones
    phones: str = ""  # of the new word, in a language whose transcripts cannot hold readings


def find_places(text: str, words: Sequence[Word], readings: Readings | None) -> list[Place | None]:
    """Return the place of each written word, or None if it has no stretch of the text to itself."""
    spans, bound = word_spans(blanked(text), words), readings.bound(words) if readings else ()
    return [
        Place(text[span.start : span.stop], *with_ruby(text, span), i in bound)
        if span.start < span.stop and spans.count(span) == 1
        else None
        for i, span in enumerate(spans)
    ]


def changed_words(old: str, new: str, places: Sequence[Place | None]) -> Mend | None:
    """Return the whole words of `old` that hold all of the difference, if they are few, and their replacement.

    >>> changed_words("big cat", "bog cat", [Place("big", 0, 3), Place("cat", 4, 7)])[:2]
    ('big', 'bog')
    """
    start = _shared_start(old, new)
    stop = len(old) - _shared_start(old[start:][::-1], new[start:][::-1])
    touched = [place for place in places if place and place.start < stop and start < place.stop]
    if not 1 <= len(touched) <= _LONGEST or all(place.is_bound for place in touched):
        return None
    start, stop = min(start, touched[0].start), max(stop, touched[-1].stop)
    word = touched[0].word if len(touched) == 1 and (start, stop) == touched[0][1:3] else old[start:stop]
    replacement = new[start : len(new) - (len(old) - stop)]
    return Mend(word, replacement, frozenset([old[start:stop]])) if replacement.strip() else None


def _shared_start(a: str, b: str) -> int:
    return next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def replaced(text: str, places: Sequence[Place | None], mend: Mend) -> str:
    """Mend the text wherever the old text is whole words. A reading that the mend does not replace is left alone.

    >>> replaced("cat, concat", [Place("cat", 0, 3), Place("concat", 5, 11)], Mend("cat", "bat"))
    'bat, concat'
    """
    known = [place for place in places if place]
    starts, stops = {place.start for place in known}, {place.stop for place in known}
    bound = {(place.start, place.stop) for place in known if place.is_bound}
    rubies = [text[one.start : one.stop] for one in known if one.word == mend.old]
    wanted = sorted({mend.old, *mend.replaces.intersection(rubies)}, key=len, reverse=True)

    def replacement(found: re.Match[str]) -> str:
        is_whole = found.start() in starts and found.end() in stops and found.span() not in bound
        return mend.new if is_whole else found[0]

    return re.sub("|".join(map(re.escape, wanted)), replacement, text)
