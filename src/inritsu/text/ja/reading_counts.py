"""How often people take another reading than the analyser's first, as counted in labelled speech."""

import math
import unicodedata
from functools import cache
from pathlib import Path

from inritsu.text.ja import kana
from inritsu.utterance import Word

PATH = Path(__file__).parent / "shipped" / "reading_counts.tsv"  # written by egs/accent_text
# The aligner halves a reading's cost, and its network is surer than it should be of what it hears.
_COST_PER_NAT = 6.0
_PLENTY = 20  # times that a choice must be met, to be sure that nobody takes the other reading

Choice = tuple[str, str, str]  # the words as written, their first reading, and another


def choice_of(first: tuple[Word, ...], other: tuple[Word, ...]) -> Choice:
    """Name a choice between two readings, however their long vowels are spelled."""
    readings = (kana.loosely("".join(word.reading for word in words)) for words in (first, other))
    return "".join(word.surface for word in first), next(readings), next(readings)


def rarity(choice: Choice) -> float:
    """Return what to add to the analyser's cost of the other reading. It is 0 for a choice that was never counted.

    The cost is infinite for a reading that nobody takes and that differs only in voicing, which is easily misheard.
    """
    kept, taken = _counts().get(choice, (0, 0))
    if kept >= _PLENTY and not taken and _unvoiced(choice[1]) == _unvoiced(choice[2]):
        return math.inf
    return _COST_PER_NAT * math.log((kept + 1) / (taken + 1))


def _unvoiced(reading: str) -> str:
    return unicodedata.normalize("NFD", reading).replace("\N{COMBINING KATAKANA-HIRAGANA VOICED SOUND MARK}", "")


@cache
def _counts() -> dict[Choice, tuple[int, int]]:
    rows = (line.split("\t") for line in PATH.read_text(encoding="utf-8").splitlines()[1:])
    return {(written, first, other): (int(kept), int(taken)) for written, first, other, kept, taken in rows}
