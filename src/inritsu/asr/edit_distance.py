"""Levenshtein's distance, and dividing one sequence among several by it."""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Floats


def edit_distance(a: Sequence[str], b: Sequence[str]) -> int:
    """Return the fewest insertions, deletions and substitutions that turn `a` into `b`.

    >>> edit_distance("kitten", "sitting")
    3
    """
    return int(_prefix_distances(a, b)[-1])


def _prefix_distances(sequence: Sequence[str], reference: Sequence[str], starts: Floats | None = None) -> Floats:
    """Return the distance from each prefix of `sequence` to the reference, as (len(sequence) + 1,).

    With `starts`, the match may begin at any place, at that place's cost.
    """
    symbols, steps = np.array(list(sequence), str), np.arange(len(sequence) + 1.0)
    row = steps if starts is None else np.minimum.accumulate(starts - steps) + steps
    for symbol in reference:
        reached = np.append(row[0] + 1, np.minimum(row[1:] + 1, row[:-1] + (symbols != symbol)))
        row = np.minimum.accumulate(reached - steps) + steps
    return row


def divide(sequence: Sequence[str], references: Sequence[Sequence[str]]) -> list[int]:
    """Divide the sequence into the parts that are nearest to the references, and return the parts' edges.

    >>> divide("thecatsat", ["tha", "", "cot", "sad"])
    [0, 3, 3, 6, 9]
    """
    starts = [np.append(0, np.full(len(sequence), np.inf))]  # the least cost of starting each part at each place
    for reference in references[:-1]:
        starts.append(_prefix_distances(sequence, reference, starts[-1]))
    edges = [len(sequence)]
    for reference, costs in zip(references[::-1], starts[::-1], strict=True):
        backwards = _prefix_distances(sequence[: edges[-1]][::-1], reference[::-1])
        edges.append(edges[-1] - int(np.argmin(backwards + costs[: edges[-1] + 1][::-1])))
    return edges[::-1]
