"""Section 4: a smaller database that still covers the patterns of each linguistic context.

Memory is linear in the number of registers. Equal registers go first, without a search, and quantisation leaves at
most 64 x 64 others in a group. Of those, each remembers only its nearest neighbour.
"""

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.compiled import compiled
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.database import Database


def reduce(database: Database, config: LopezConfig, average: bool = False) -> Database:
    """Keep the share `config.keep` of each group. With `average`, a survivor is the mean of those it stands for."""
    registers, points = database.registers(), database.codebook.points
    groups, heirs = registers.groups(), np.empty(len(database.context), int)
    sizes = np.bincount(groups)
    for rows, keep in zip(
        np.split(np.argsort(groups, kind="stable"), np.cumsum(sizes)), quotas(sizes, config.keep), strict=False
    ):
        pairs = np.hstack([points[database.pattern[rows]], config.next_weight * points[database.following[rows]]])
        heirs[rows] = rows[thin(pairs, keep, average)] if keep else -1
    kept = np.flatnonzero(heirs >= 0)
    reduced = registers.take(kept).averaged(heirs[kept]) if average else registers.take(np.unique(heirs[kept]))
    return Database.of(reduced, database.codebook, config)


def quotas(sizes: Ints, share: float) -> Ints:
    """What rounding takes from one group goes to the next, a like context, so the total is right with small groups.

    >>> quotas(np.array([10, 1, 1, 1, 1, 6]), 0.5)
    array([5, 1, 0, 1, 0, 3])
    """
    return np.diff(np.ceil(np.cumsum(sizes) * share - 1e-9).astype(int), prepend=0)


def thin(pairs: Floats, keep: int, average: bool = False) -> Ints:
    """For each row, the survivor that stands for it. The distance is the sum of those of the two halves of a row.

    Of equally close pairs the earliest goes first, and of two rows preserved equally often the later is dropped.
    """
    if keep >= len(pairs):
        return np.arange(len(pairs))
    _, first, index = np.unique(pairs, axis=0, return_index=True, return_inverse=True)
    original, heirs = first[index.ravel()], np.arange(len(pairs))
    copies = np.flatnonzero(original != heirs)
    copies = copies[np.argsort(original[copies], kind="stable")][: len(pairs) - keep]
    heirs[copies] = original[copies]
    left, members = np.unique(heirs, return_counts=True)
    if len(left) > keep:
        heirs = left[_thin_distinct(pairs[left], members, keep, average)][np.searchsorted(left, heirs)]
    return heirs


@compiled
def _distance(pairs: Floats, i: int, j: int) -> float:
    first = second = 0.0
    half = pairs.shape[1] // 2
    for k in range(half):
        first += (pairs[i, k] - pairs[j, k]) ** 2
        second += (pairs[i, half + k] - pairs[j, half + k]) ** 2
    return np.sqrt(first) + np.sqrt(second)


@compiled
def _find_nearest(pairs: Floats, alive: Bools, i: int, nearest: Ints, distance: Floats) -> None:
    distance[i] = np.inf
    for j in range(len(pairs)):
        found = _distance(pairs, i, j) if alive[j] and j != i else np.inf
        if found < distance[i]:
            nearest[i], distance[i] = j, found


@compiled
def _thin_distinct(pairs: Floats, members: Ints, keep: int, average: bool) -> Ints:
    count, preserved = len(pairs), members - 1
    heirs, alive = np.arange(count), np.ones(count, np.bool_)
    nearest, distance = np.zeros(count, np.int64), np.zeros(count)
    for i in range(count):
        _find_nearest(pairs, alive, i, nearest, distance)
    for _ in range(count - keep):
        a = int(distance.argmin())
        b = int(nearest[a])
        winner, loser = (b, a) if preserved[b] > preserved[a] or (preserved[b] == preserved[a] and b < a) else (a, b)
        preserved[winner] += 1
        members[winner] += members[loser]
        alive[loser], distance[loser] = False, np.inf
        if average:
            for k in range(pairs.shape[1]):
                pairs[winner, k] += (pairs[loser, k] - pairs[winner, k]) * members[loser] / members[winner]
        for i in range(count):
            if heirs[i] == loser:
                heirs[i] = winner
            # The winner, if it moved, is searched again, so any pair that it is now part of is found from its side.
            if alive[i] and (nearest[i] == loser or (average and (i == winner or nearest[i] == winner))):
                _find_nearest(pairs, alive, i, nearest, distance)
    return heirs
