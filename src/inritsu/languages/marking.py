"""Marks: what the user can say of a mora or syllable with one key, such as a nucleus, a tone or a break.

All the marks of a mora make one number, from 0 to 63, in which each kind of mark has bits of its own. A string of marks
has one character for each mora, counted from "0", or "-" for a mora whose marks the user has not given.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from inritsu.errors import InputError
from inritsu.record import NOT_GIVEN, MarkedWord
from inritsu.sequences import aligned
from inritsu.utterance import Mora, Transcript, Utterance

Marks = list[int | None]
UNSURE = 0.6  # a mark with less confidence is shown as doubtful
_ZERO, _LIMIT = ord("0"), 64


class Mark(NamedTuple):
    """One kind of mark, and the keys that set it in the editor and in report.html."""

    name: str
    bits: int
    keys: Mapping[str, int]  # the value that each key gives those bits. A mark with only one key is toggled by it
    help: str  # in English; review/assets/japanese.js has the Japanese
    # "mora" is set on the mora under the cursor. "boundary" starts a phrase there. A phrase has at most one mark that
    # is "once_in_phrase", and has one that is "phrase_end" on its last mora. The last three settle the whole phrase.
    place: Literal["mora", "boundary", "once_in_phrase", "phrase_end"] = "mora"
    sign: str = ""  # a chart without accent phrases draws the mark as this, and then the number in its bits


def to_text(marks: Iterable[int | None]) -> str:
    """Write marks as a string.

    >>> to_text([3, 0, None])
    '30-'
    """
    return "".join(NOT_GIVEN if mark is None else chr(_ZERO + mark) for mark in marks)


def from_text(text: str) -> Marks:
    marks = [None if letter == NOT_GIVEN else ord(letter) - _ZERO for letter in text]
    if not all(mark is None or 0 <= mark < _LIMIT for mark in marks):
        raise InputError(f'"{text[:40]}" is not a string of marks')
    return marks


class Carried(NamedTuple):
    """The user's marks, placed on the morae that an utterance now has."""

    marks: Marks
    changed: set[int]  # the morae whose words have been changed or read otherwise since the marks were given


class Marking(ABC):
    """The marks of one language: which there are, and how they are read from an utterance and written into it."""

    marks: tuple[Mark, ...]

    @abstractmethod
    def read(self, utterance: Utterance) -> list[int]:
        """Return the marks that each mora of a labelled utterance has."""

    @abstractmethod
    def write(self, labelled: Utterance, carried: Carried) -> Utterance:
        """Overrule the labeller with the marks that are given. Whatever the user has not touched stays as it is."""

    def name_of(self, mora: Mora) -> str:
        """Return what identifies a mora, whatever marks it has."""
        return mora.text

    def touched(self, labelled: Utterance, wanted: Sequence[int | None]) -> Marks:
        """Return those of the wanted marks that the user must give for the utterance to have all of them."""
        return [None if new == old else new for old, new in zip(self.read(labelled), wanted, strict=True)]

    def hold(self, transcript: Transcript, words: Sequence[MarkedWord]) -> Transcript:
        """Narrow a transcript to the readings that the user confirmed, provided that it still offers them."""
        return transcript

    def whole_label(self, aligned: Utterance, carried: Carried) -> str:
        """Return the marks as a line of --labels if they settle the whole utterance, and otherwise ""."""
        return ""

    def by_word(self, utterance: Utterance, marks: Sequence[int | None]) -> tuple[MarkedWord, ...]:
        """Return the marks with the words that they are on, as a correction stores them."""
        written, text = utterance.as_written(), to_text(marks)
        return tuple(
            MarkedWord(word.surface, tuple(map(self.name_of, word.morae)), text[at:stop], at in written.pauses)
            for word, at, stop in zip(written.words, written.word_edges, written.word_edges[1:], strict=False)
        )

    def carried(self, words: Sequence[MarkedWord], utterance: Utterance) -> Carried:
        """Place stored marks on an utterance, whose text or readings may have changed since.

        A word that is now read otherwise keeps its marks. A word that was replaced by another loses them.
        """
        now = self.by_word(utterance, [None] * len(utterance.morae))
        marks: Marks = []
        changed = set[int]()
        for kind, i0, i1, j0, j1 in aligned([one.word for one in words], [one.word for one in now]):
            pairs = zip(words[i0:i1], now[j0:j1], strict=True) if kind == "equal" else []
            for old, new in pairs or [(_as_one(words[i0:i1]), _as_one(now[j0:j1]))]:
                if old.morae == new.morae:
                    marks += from_text(old.marks)
                    continue
                changed.update(range(len(marks), len(marks) + len(new.morae)))
                marks += self._reread(old, new) if old.word == new.word else [None] * len(new.morae)
        return Carried(marks, changed)

    def has_lapsed(self, words: Sequence[MarkedWord], utterance: Utterance) -> bool:
        """Whether the utterance has changed where the user gave marks, so that they no longer settle those morae."""
        marks, changed = self.carried(words, utterance)
        count = sum(mark != NOT_GIVEN for word in words for mark in word.marks)
        return count != sum(mark is not None and i not in changed for i, mark in enumerate(marks))

    def _reread(self, old: MarkedWord, new: MarkedWord) -> Marks:
        """Move a word's marks to its new reading. Those at its end stay at its end, and a boundary at its start."""
        given, length = from_text(old.marks), len(new.morae)
        if None in given or not (given and length):
            return given if len(given) == length else [None] * length
        opening = sum(mark.bits for mark in self.marks if mark.place == "boundary")
        moved = [0] * length
        for i, mark in enumerate(given):
            moved[min(i, length - 1)] |= (mark or 0) & opening
            moved[length - 1 if i == len(given) - 1 else min(i, length - 1)] |= (mark or 0) & ~opening
        return list(moved)


def _as_one(words: Sequence[MarkedWord]) -> MarkedWord:
    """Join words that the analyser now divides otherwise."""
    morae = tuple(mora for one in words for mora in one.morae)
    return MarkedWord("".join(one.word for one in words), morae, "".join(one.marks for one in words))
