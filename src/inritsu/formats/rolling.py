"""Captions that show their text again: line by line as they roll up, or word by word as each is lit."""

import re
from collections.abc import Sequence
from itertools import pairwise

_AT_ONCE = 0.1  # seconds between two cues, within which the same text is not said again
_MOST = 0.4  # of the cues, that must repeat something. A speaker may say one line twice
_BREAK = re.compile(r"[\s。．.！？!?]")


def repeats(cues: Sequence[tuple[float, float, str]], declared: bool) -> list[int]:
    """For each cue, how many of its first characters the one before has shown. Markup may have `declared` it.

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
    """The longest end of `shown` that `text` starts with: all of it, or from one break to another."""
    if text.startswith(shown):
        return len(shown)
    for start in (match.end() for match in _BREAK.finditer(shown)):
        size = len(shown) - start
        if size and text.startswith(shown[start:]) and (size == len(text) or _BREAK.search(text, size - 1, size + 1)):
            return size
    return 0
