"""Detect captions that repeat their text, by rolling up line by line or by highlighting word by word."""

import re
from collections.abc import Sequence
from itertools import pairwise

_AT_ONCE = 0.1  # seconds: the same text after a shorter gap than this is only shown again, not said again
_MOST = 0.4  # the share of cues that must repeat something, since a speaker may really say a line twice
_BREAK = re.compile(r"[\s。．.！？!?]")


def repeats(cues: Sequence[tuple[float, float, str]], declared: bool) -> list[int]:
    """Return, for each cue, how many of its first characters the previous cue has already shown.

    `declared` says that the file's markup marks the captions as rolling.

    >>> repeats([(0, 1, "雨だ"), (1, 2, "雨だ\\n風だ"), (2, 3, "風だ\\n雪だ")], declared=False)
    [0, 2, 2]
    """
    found = [0]
    for (_, end, shown), (start, _, text) in pairwise(cues):
        found.append(0 if text == shown and start - end > _AT_ONCE else _overlap(shown, text))
    in_part = sum(0 < size < len(text) for size, (_, _, text) in zip(found, cues, strict=False))
    rolls = sum(map(bool, found)) >= _MOST * len(cues) and (in_part or sum(map(bool, found)) > len(cues) / 2)
    return found[: len(cues)] if declared or rolls else [0] * len(cues)


def _overlap(shown: str, text: str) -> int:
    """Return the length of the longest end of `shown` that starts `text`: all of `shown`, or whole words of it."""
    if text.startswith(shown):
        return len(shown)
    for start in (match.end() for match in _BREAK.finditer(shown)):
        size = len(shown) - start
        if size and text.startswith(shown[start:]) and (size == len(text) or _BREAK.search(text, size - 1, size + 1)):
            return size
    return 0
