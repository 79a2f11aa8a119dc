"""A draft is a sentence that rules rewrite, step by step, into a form that Open JTalk reads correctly.

Where the writing allows several readings, a rule lists each as a `Way`. The draft takes the likeliest way, and notes
each other way as a `Fork`. Drafting the sentence again with a fork gives that other reading.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

KANJI = "々〆ヵヶ\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"  # these are for regular expressions' [classes]
HIRAGANA, KATAKANA = "ぁ-ゖゝゞ", "ァ-ヺヽヾ"
JAPANESE = f"{KANJI}{HIRAGANA}{KATAKANA}ー"
MINUS, WAVE = r"\-−－‐‑–", "〜～~"
_SPEAKABLE = re.compile(r"[^\W_]")


class GivenAccent(NamedTuple):
    type: int  # counted in the morae of a fixed reading
    source: str  # "list" or "ruby"


class Letter(NamedTuple):
    text: str  # one character, for Open JTalk
    written: str  # the user's characters that it stands for; the first letter of a replacement has them all
    at: int  # its place in the user's text
    reading: str | None = None  # a fixed reading in katakana; the first letter of a stretch has it all
    accent: GivenAccent | None = None  # the accent of the fixed reading
    held: int = 0  # morae for which its last sound is drawn out
    unsaid: str = ""  # the user's words that were dropped beside it, each followed by a space


class DraftEdit(NamedTuple):
    """A change to text[start:stop] of a draft."""

    start: int
    stop: int
    text: str | None = None  # the replacement, or None to keep the text
    reading: str = ""  # a fixed reading, in katakana
    accent: GivenAccent | None = None  # the accent of the fixed reading
    held: int | None = None  # if set, the stretch is a mark that draws out the letter before by this many morae
    is_notation: bool = False  # whether it removes only ruby or the like, which is not reported as dropped


class Way(NamedTuple):
    cost: float  # how unlikely it is, in nats; only the differences within a stretch count
    edits: tuple[DraftEdit, ...] = ()


class Fork(NamedTuple):
    rule: str
    at: int
    way: int  # the rank of the way to take
    cost: float


class Ruby(NamedTuple):
    start: int
    stop: int
    reading: str
    accent: GivenAccent | None = None


Rule = Callable[[re.Match[str]], Sequence[Way]]


def said_as(match: re.Match[str], *texts: tuple[str | None, float]) -> list[Way]:
    """Return a way for each text that may replace the match, with its cost. None leaves the match to Open JTalk."""
    return [Way(cost, () if text is None else (DraftEdit(*match.span(), text),)) for text, cost in texts]


def ranked(match: re.Match[str], texts: Sequence[str]) -> list[Way]:
    """Return a way for each text that may replace the match, given the texts from the likeliest down."""
    return said_as(match, *((text, min(rank, 2)) for rank, text in enumerate(texts)))


def any_of(*tables: Iterable[str]) -> str:
    """Return a regular expression that matches any string of the tables, preferring the longest."""
    return "|".join(map(re.escape, sorted({key for table in tables for key in table}, key=lambda k: (-len(k), k))))


def _dropped(stretch: Sequence[Letter], edit: DraftEdit) -> str:
    """Return the words already dropped beside these letters, and the letters' own words if the edit drops them."""
    earlier = "".join(letter.unsaid for letter in stretch)
    had_words = any(_SPEAKABLE.match(letter.text) and letter.text != "ー" for letter in stretch)
    if not had_words or edit.is_notation or edit.held is not None or _SPEAKABLE.search(edit.text or ""):
        return earlier
    return f"{earlier}{''.join(letter.written for letter in stretch).strip()} "


class Draft:
    def __init__(self, text: str, fork: Fork | None = None) -> None:
        self.letters = [Letter(character, character, at) for at, character in enumerate(text)]
        self.text = text
        self.forks: list[Fork] = []  # the ways not taken
        self.unsaid = ""  # what was dropped, if no letter is left to hold it
        self._fork = fork

    def rewrite(self, pattern: re.Pattern[str], rule: Rule, over_fixed: bool = False) -> None:
        """Apply a rule to each match. Matches that touch a fixed reading are skipped, unless `over_fixed` is set."""
        matches = (match for match in pattern.finditer(self.text) if over_fixed or self.is_free(*match.span()))
        self.apply([edit for match in matches for edit in self.choose(pattern.pattern, match.start(), rule(match))])

    def is_free(self, start: int, stop: int) -> bool:
        return all(letter.reading is None for letter in self.letters[start:stop])

    def choose(self, rule: str, position: int, ways: Iterable[Way]) -> tuple[DraftEdit, ...]:
        distinct: dict[tuple[DraftEdit, ...], float] = {}
        for way in sorted(ways, key=lambda way: way.cost):
            distinct.setdefault(way.edits, way.cost)
        if not distinct:
            return ()
        edits, costs, at = list(distinct), list(distinct.values()), self.letters[position].at
        self.forks += [Fork(rule, at, rank, costs[rank] - costs[0]) for rank in range(1, len(costs))]
        if self._fork and (self._fork.rule, self._fork.at) == (rule, at) and self._fork.way < len(edits):
            return edits[self._fork.way]
        return edits[0]

    def apply(self, edits: Sequence[DraftEdit]) -> None:
        """Apply the edits. Where two overlap, the one that starts first wins."""
        if not edits:
            return
        letters: list[Letter] = []
        unsaid: list[tuple[int, str]] = []  # dropped words, each after the index of the new letter that will hold them
        done = 0
        for edit in sorted(edits, key=lambda edit: edit[:2]):
            if edit.start < done:
                continue
            letters += self.letters[done : edit.start]
            done, stretch = edit.stop, self.letters[edit.start : edit.stop]
            written = "".join(letter.written for letter in stretch)
            if edit.held is not None or edit.text is not None:
                unsaid.append((max(len(letters) - (not edit.text), 0), _dropped(stretch, edit)))
            if edit.held is not None:
                letters[-1:] = [x._replace(written=x.written + written, held=x.held + edit.held) for x in letters[-1:]]
                continue
            if edit.text is not None:
                at = self.letters[min(edit.start, len(self.letters) - 1)].at
                kept = stretch[0].reading if len(stretch) == len(edit.text) == 1 else None  # as for a variant kanji
                stretch = [Letter(text, "" if i else written, at, kept) for i, text in enumerate(edit.text)]
            if edit.reading:
                stretch = [letter._replace(reading="" if i else edit.reading) for i, letter in enumerate(stretch)]
                stretch[:1] = [letter._replace(accent=edit.accent) for letter in stretch[:1]]
            letters += stretch
        self.letters = letters + self.letters[done:]
        self.text = "".join(letter.text for letter in self.letters)
        for i, dropped in unsaid:
            if self.letters:
                self.letters[i] = self.letters[i]._replace(unsaid=self.letters[i].unsaid + dropped)
            else:
                self.unsaid += dropped

    @property
    def rubies(self) -> list[Ruby]:
        found: list[Ruby] = []
        for i, letter in enumerate(self.letters):
            if letter.reading:
                found.append(Ruby(i, i + 1, letter.reading, letter.accent))
            elif letter.reading is not None and found and found[-1].stop == i:
                found[-1] = found[-1]._replace(stop=i + 1)
        return found
