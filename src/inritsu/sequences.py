"""Aligning two sequences by their longest common runs. Every such comparison in inritsu goes through `aligned`."""

from collections.abc import Hashable, Sequence
from difflib import SequenceMatcher
from typing import Literal, NamedTuple


class Block(NamedTuple):
    """A run a[a_start:a_stop] of the first sequence, and the run b[b_start:b_stop] that stands in its place."""

    kind: Literal["equal", "replace", "insert", "delete"]
    a_start: int
    a_stop: int
    b_start: int
    b_stop: int


def aligned(a: Sequence[Hashable], b: Sequence[Hashable]) -> list[Block]:
    """Return the blocks that turn `a` into `b`. They cover both sequences, in order.

    >>> [block.kind for block in aligned("cart", "cats")]
    ['equal', 'delete', 'equal', 'insert']
    """
    if a and a == b:  # the commonest case, for which the search would take quadratic time
        return [Block("equal", 0, len(a), 0, len(b))]
    return [Block(*opcode) for opcode in SequenceMatcher(None, a, b, autojunk=False).get_opcodes()]


def matching_pairs(a: Sequence[Hashable], b: Sequence[Hashable]) -> list[tuple[int, int]]:
    """Return the index in `a` and the index in `b` of each item that the alignment matches.

    >>> matching_pairs("cart", "cats")
    [(0, 0), (1, 1), (3, 2)]
    """
    equal = (block for block in aligned(a, b) if block.kind == "equal")
    return [(i, i - block.a_start + block.b_start) for block in equal for i in range(block.a_start, block.a_stop)]


def similarity(a: Sequence[Hashable], b: Sequence[Hashable]) -> float:
    """Return the share of both sequences' items that the alignment matches, from 0 to 1.

    >>> similarity("cart", "cats")
    0.75
    """
    length = len(a) + len(b)
    return 2 * len(matching_pairs(a, b)) / length if length else 1.0
