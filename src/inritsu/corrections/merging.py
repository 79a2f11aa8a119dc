"""Merging two changes to one transcript: the user's in the editor, and a later one in the file that it came from."""

import re
from itertools import pairwise

from inritsu.sequences import aligned
from inritsu.text.written import HAN

_UNSPACED = f"ぁ-ヿ{HAN}"
_TOKEN = re.compile(rf"[^\W{_UNSPACED}]+|.", re.DOTALL)  # a word, or one character of a script that has no spaces


def merged(base: str, ours: str, theirs: str) -> str | None:
    """Return the text with both changes, or None if they change the same place in different ways.

    >>> merged("Anna saw a cat", "Anna saw a rat", "Hannah saw a cat")
    'Hannah saw a rat'
    >>> merged("a cat", "a rat", "a bat") is None
    True
    """
    if theirs in (base, ours):
        return ours
    tokens = _TOKEN.findall(base)
    changes = sorted(_changes(tokens, ours) | _changes(tokens, theirs))
    for (start, stop, _), (next_start, next_stop, _) in pairwise(changes):
        inserts = start == stop or next_start == next_stop  # then it is not known which comes first
        if next_start < stop or (next_start == stop and inserts):
            return None
    for start, stop, new in reversed(changes):
        tokens[start:stop] = [new]
    return "".join(tokens)


def _changes(base: list[str], text: str) -> set[tuple[int, int, str]]:
    """Return each stretch of the base's tokens that the text replaces, with its replacement."""
    tokens = _TOKEN.findall(text)
    return {(i0, i1, "".join(tokens[j0:j1])) for kind, i0, i1, j0, j1 in aligned(base, tokens) if kind != "equal"}
