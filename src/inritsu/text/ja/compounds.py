"""Which of the analyser's words are only parts of compounds, as 家 is in 策略家 and 田中家."""

from collections.abc import Sequence
from itertools import pairwise


def affixes(parts_of_speech: Sequence[Sequence[str]], touching: Sequence[bool]) -> set[int]:
    """Return the indices of the prefixes and suffixes that are bound to a noun. Word i is `touching` the next, or not.

    The analyser also takes 家 for a suffix in 今日家に帰る, but a noun that serves as an adverb takes none.

    >>> suffix = "名詞", "接尾"
    >>> affixes([("名詞", "一般"), suffix], [True]), affixes([("名詞", "副詞可能"), suffix], [True])
    ({1}, set())
    """
    found = set()
    for i, (first, second) in enumerate(pairwise(parts_of_speech)):
        if touching[i] and "名詞" in second[:1]:
            if "接頭詞" in first[:1]:
                found.add(i)
            elif "名詞" in first[:1] and "副詞可能" not in first[:2] and "接尾" in second[:2]:
                found.add(i + 1)
    return found
