"""The Carnegie Mellon Pronouncing Dictionary. Its lines are sorted and searched as they are, so it opens at once."""

import gzip
from bisect import bisect_left
from functools import cache
from pathlib import Path

SHIPPED = Path(__file__).with_name("shipped")


@cache
def _lines() -> list[str]:
    """A word, a tab, and its pronunciations with commas between them."""
    return gzip.decompress((SHIPPED / "cmudict.txt.gz").read_bytes()).decode().splitlines()


def look_up(word: str) -> list[tuple[str, ...]]:
    """
    >>> look_up("either")
    [('IY1', 'DH', 'ER0'), ('AY1', 'DH', 'ER0')]
    """
    lines = _lines()
    at = bisect_left(lines, f"{word}\t")
    found, _, ways = lines[min(at, len(lines) - 1)].partition("\t")
    return [tuple(way.split()) for way in ways.split(",")] if found == word else []
