"""The Carnegie Mellon Pronouncing Dictionary. Its sorted lines are searched unparsed, so that it opens quickly."""

import gzip
import unicodedata
from bisect import bisect_left
from functools import cache
from pathlib import Path

SHIPPED = Path(__file__).with_name("shipped")
_LETTERS = str.maketrans({"’": "'", "‘": "'", "ʼ": "'", "æ": "ae", "œ": "oe", "ø": "o", "ß": "ss", "ł": "l"})


def fold(text: str) -> str:
    """Remove accents, and replace letters and apostrophes with the plain forms that the dictionary has."""
    plain = unicodedata.normalize("NFKD", text).translate(_LETTERS)
    return "".join(c for c in plain if unicodedata.category(c) not in ("Mn", "Cf"))


@cache
def _lines() -> list[str]:
    """Return the dictionary's lines. Each has a word, a tab, and the pronunciations with commas between them."""
    return gzip.decompress((SHIPPED / "cmudict.txt.gz").read_bytes()).decode().splitlines()


def look_up(word: str) -> list[tuple[str, ...]]:
    """Return the pronunciations of a lower-case word, or none if the dictionary lacks it.

    >>> look_up("either")
    [('IY1', 'DH', 'ER0'), ('AY1', 'DH', 'ER0')]
    """
    lines = _lines()
    at = bisect_left(lines, f"{word}\t")
    found, _, ways = lines[min(at, len(lines) - 1)].partition("\t")
    return [tuple(way.split()) for way in ways.split(",")] if found == word else []
