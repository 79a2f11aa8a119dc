"""Ranked lists of the ways to say something, and the tables that hold them.

A way is a string of words, and the empty string is silence. A way's place in its list is its prior: each place down
the list costs `RANK_COST`, so the costs of the parts of a way add up.
"""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property

Ways = list[str]
MAX_WAYS = 32
RANK_COST = 0.5  # nats
_INFLECTION = re.compile(r"\((?:(\w*)/)?(\w*)\)")


def _best(ranked: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
    """Keep the likeliest few of these pairs of a rank and a way, each way once."""
    ranks: dict[str, int] = {}
    for rank, way in sorted(ranked, key=lambda pair: pair[0]):
        ranks.setdefault(" ".join(way.split()), rank)
    return [(rank, way) for way, rank in ranks.items()][:MAX_WAYS]


def combine(*parts: Sequence[str]) -> Ways:
    """Join one way of each part, with the combinations of the likeliest ways first.

    >>> combine(["ten"], ["to", ""], ["twelve", "a dozen"])
    ['ten to twelve', 'ten to a dozen', 'ten twelve', 'ten a dozen']
    """
    ranked = [(0, "")]
    for part in parts:
        ranked = _best((rank + i, f"{start} {way}") for rank, start in ranked for i, way in enumerate(part))
    return [way for _, way in ranked]


def pool(*lists: Sequence[str]) -> Ways:
    """Merge lists of ways. Each list that has any starts one place lower than the list before.

    >>> pool(["a", "b", "c"], [], ["x", "a"])
    ['a', 'b', 'x', 'c']
    """
    ranked = ((first + i, way) for first, ways in enumerate(filter(None, lists)) for i, way in enumerate(ways))
    return [way for _, way in _best(ranked)]


def fill(templates: Sequence[str], **slots: Sequence[str]) -> Ways:
    """Put the ways of each slot into each template. A template is skipped if one of its slots has no ways.

    >>> fill(["{month} {day}", "the {day} of {month}"], month=["may"], day=["third"])
    ['may third', 'the third of may']
    """
    pieces = (enumerate(re.split(r"\{(\w+)\}", template)) for template in templates)
    return pool(*(combine(*(slots[piece] if i % 2 else [piece] for i, piece in own)) for own in pieces))


def singular(names: Sequence[str]) -> Ways:
    """Return the singulars of names that are written as `mile(s)` or `f(oo/ee)t`."""
    return [_INFLECTION.sub(r"\1", name) for name in names]


def plural(names: Sequence[str]) -> Ways:
    return [_INFLECTION.sub(r"\2", name) for name in names]


class Spellings:
    """Spellings with the ways to say them, from entries such as `lb|lbs: pound(s)|L B` between commas.

    Case does not matter. In a spelling, a space stands for an optional full stop and an optional space.
    """

    def __init__(self, entries: str = "") -> None:
        pairs = (entry.partition(":") for entry in entries.split(",") if entry.strip())
        self.entries = {name: said.strip().split("|") for names, _, said in pairs for name in names.strip().split("|")}
        self._by_key = {_key(name): ways for name, ways in self.entries.items()}

    def __getitem__(self, written: str) -> Ways:
        """Return the ways to say a spelling, or none if the table lacks the spelling."""
        return self._by_key.get(_key(written), [])

    @cached_property
    def pattern(self) -> str:
        """A regular expression for any of the spellings, which prefers the longest."""
        loose = {" ": r"\.? ?", ".": r"\. ?", "°": "[°º˚] ?", "²": "[²2]", "³": "[³3]"}
        names = sorted(self.entries, key=len, reverse=True)
        patterns = ("".join(loose.get(c) or re.escape(c) for c in name).removesuffix(" ?") for name in names)
        return f"(?i:{'|'.join(patterns)})" if names else "(?!)"


def _key(written: str) -> str:
    return re.sub("[ .]", "", unicodedata.normalize("NFKC", re.sub("[º˚]", "°", written)).casefold())
