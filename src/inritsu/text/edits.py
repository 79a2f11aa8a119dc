"""Mend the user's text to say what was heard, and leave the rest as the user wrote it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from inritsu.text.places import Span, is_unspaced, word_spans
from inritsu.text.tags import blanked
from inritsu.utterance import Event, Utterance, Word

_OPENERS = re.compile(r"""(?:[(（\[［{｛「『【〈“‘«¿¡|｜]|<ruby>|(?<!\S)["'])*$""")
_RUBY = re.compile(r" ?[《(（][ぁ-ヺー'’ ]+[》)）]|[|｜][ぁ-ヺー'’|｜]+[}｝\]]|<rt>[^<]*</rt></ruby>")
_RUBY_OPENER = re.compile(r"(?:[|｜{｛\[]|<ruby>)?$")


class WordEdit(NamedTuple):
    """A replacement of words[start:stop] by `text`, or an insertion before words[start] if that range is empty."""

    start: int
    stop: int
    text: str
    is_reading: bool = False  # whether the words stay, and get `text` as their ruby


def mended(text: str, words: Sequence[Word], edits: Iterable[WordEdit]) -> str:
    """Apply edits to a text whose analysis is `words`. An edit that overlaps another is left out."""
    spans, done = word_spans(blanked(text), words), len(text)
    for start, stop, new, is_reading in sorted(_joined(edits), reverse=True):
        if start == stop:
            left = right = _before(text, spans, start)
            new = _fitted(new, text[:left], text[right:])
        elif spans[start] in spans[:start] or spans[stop - 1] in spans[stop:]:
            continue  # the words are only a part of something written, such as a number
        else:
            written = Span(spans[start].start, spans[stop - 1].stop)
            left, right = with_ruby(text, written)
            new = f"｜{text[written.start : written.stop]}《{new}》" if is_reading else new
            if not new and text[right : right + 1] == " " and text[left - 1 : left] in ("", " "):
                right += 1
            elif not new and text[left - 1 : left] == " ":
                left -= 1
        if right <= done:
            text, done = text[:left] + new + text[right:], left
    return text


class Inserted(NamedTuple):
    """A run of unscripted words that was said as one thing."""

    place: int  # how many of the text's own words come before it
    words: Sequence[Word]

    @property
    def event(self) -> Event:
        first, last = self.words[0], self.words[-1]
        assert first.unscripted
        written = Utterance(tuple(self.words), ()).as_written().words
        text = ("" if is_unspaced(last.punctuation) else " ").join(word.surface for word in written)
        return Event(first.unscripted, text, first.morae[0].start, last.morae[-1].end)

    @property
    def edit(self) -> WordEdit:
        return WordEdit(self.place, self.place, self.event.text + self.words[-1].punctuation)


def inserted(words: Iterable[Word]) -> Iterator[Inserted]:
    """Yield the runs of unscripted words. A run ends at its first word that has punctuation."""
    place, run = 0, []
    for word in words:
        if not word.unscripted:
            place += 1
            continue
        run.append(word)
        if word.punctuation:
            yield Inserted(place, run)
            run = []


def as_said(text: str, utterance: Utterance) -> str:
    """Return the text with the fillers and repeats that are in the utterance's labels."""
    edits = [one.edit for one in inserted(utterance.words)]
    return mended(text, [word for word in utterance.words if not word.unscripted], edits) if edits else text


def _joined(edits: Iterable[WordEdit]) -> Iterable[WordEdit]:
    """Merge the insertions before the same word into one edit."""
    by_place: dict[tuple[int, int], WordEdit] = {}
    for edit in edits:
        earlier = by_place.get(edit[:2])
        space = "" if any(map(is_unspaced, edit.text)) else " "
        by_place[edit[:2]] = edit._replace(text=earlier.text + space + edit.text) if earlier else edit
    return by_place.values()


def word_starts(text: str, words: Sequence[Word]) -> dict[int, int]:
    """Return, by word, the offset at which the text may be cut before that word.

    The first word has no entry, nor has a word inside something that is written as one, such as a number.
    """
    spans = word_spans(blanked(text), words)
    apart = (
        i for i in range(1, len(spans)) if spans[i - 1].start < spans[i - 1].stop <= spans[i].start < spans[i].stop
    )
    return {i: _before(text, spans, i) for i in apart}


def joined(texts: Iterable[str]) -> str:
    """Join texts, with spaces between them if their writing system has spaces.

    >>> joined(["It rains.", "Yes"]), joined(["雨だ。", "はい"])
    ('It rains. Yes', '雨だ。はい')
    """
    whole = ""
    for text in filter(None, texts):
        whole += text if not whole or is_unspaced(whole[-1]) or is_unspaced(text[0]) else f" {text}"
    return whole


def _before(text: str, spans: Sequence[Span], place: int) -> int:
    """Return the offset at which to insert text before a word: ahead of any brackets that open there."""
    if place == len(spans):
        return len(text.rstrip())
    opener = _OPENERS.search(text, 0, spans[place].start)
    return opener.start() if opener else spans[place].start


def _fitted(new: str, before: str, after: str) -> str:
    """Add a space or a comma to inserted text, so that it is not read as a part of either neighbour."""
    if not after:
        new = new.rstrip(",、，")
    if not any(map(is_unspaced, new)):
        return f"{new} " if after else f" {new}"
    if after and before[-1:].isalnum() and new[-1] in "、，":
        return new[-1] + new
    return new


def with_ruby(text: str, span: Span) -> Span:
    """Extend a span over the ruby that is written on it, if there is any."""
    ruby, opener = _RUBY.match(text, span.stop), _RUBY_OPENER.search(text, 0, span.start)
    return Span(opener.start(), ruby.end()) if ruby and opener else span


def without_ruby(text: str) -> str:
    """Return the text as a search should see it.

    >>> without_ruby("｜家《いえ》に帰(かえ)る")
    '家に帰る'
    """
    return re.sub(r"[|｜{｛\[]|<ruby>", "", _RUBY.sub("", text))
