"""Section 4: reduce the database so that it still covers the patterns of each linguistic context.

Memory is linear in the number of registers. Duplicate registers are dropped first, without a search, and quantisation
leaves at most 64 x 64 others in a group. Each of these keeps track of only its nearest neighbour.
"""

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.compiled import compiled
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.database import Database
from inritsu.prosody.lopez.registers import members_of


def reduce(database: Database, config: LopezConfig, average: bool = False) -> Database:
    """Keep the share `config.keep` of each group. With `average`, a kept register is the mean of all it replaces."""
    registers = database.registers()
    groups = members_of(registers.groups())
    sizes = np.array([len(rows) for rows in groups])
    points = database.codebook.points
    heirs = np.full(len(database.context), -1)  # the survivor that stands for each register, if its group has any
    for rows, keep in zip(groups, quotas(sizes, config.keep), strict=True):
        if keep:
            psp1, psp2 = points[database.pattern[rows]], points[database.following[rows]]
            heirs[rows] = rows[thin(np.hstack([psp1, config.next_weight * psp2]), keep, average)]
    has_heir = np.flatnonzero(heirs >= 0)
    if average:
        reduced = registers.take(has_heir).averaged(heirs[has_heir])
    else:
        reduced = registers.take(np.unique(heirs[has_heir]))
    return Database.of(reduced, database.codebook, config)


def quotas(sizes: Ints, share: float) -> Ints:
    """Return how many registers each group keeps.

    Rounding errors carry over to the next group, which has a similar context, so small groups add up to the right
    total.

    >>> quotas(np.array([10, 1, 1, 1, 1, 6]), 0.5)
    array([5, 1, 0, 1, 0, 3])
    """
    return np.diff(np.ceil(np.cumsum(sizes) * share - 1e-9).astype(int), prepend=0)


def thin(pairs: Floats, keep: int, average: bool = False) -> Ints:
    """Return, for each row of `pairs` (registers, 10), the kept row that stands for it: the paper's steps 1 to 3.

    A row is a PSP1 and a weighted PSP2, and the distance is the sum of those of the two. Of equally close pairs the
    earliest goes first, and of two rows that have been preserved equally often the later is dropped.
    """
    heirs = np.arange(len(pairs))
    if keep >= len(pairs):
        return heirs

    # Copies are at no distance from their originals, so they are the first to go.
    _, first, distinct = np.unique(pairs, axis=0, return_index=True, return_inverse=True)
    original = first[distinct.ravel()]
    copies = np.flatnonzero(original != heirs)
    copies = copies[np.argsort(original[copies], kind="stable")]
    dropped = copies[: len(pairs) - keep]
    heirs[dropped] = original[dropped]

    left, heir_among_left, members = np.unique(heirs, return_inverse=True, return_counts=True)
    if len(left) == keep:
        return heirs
    survivors = left[_thin_distinct(pairs[left], members, keep, average)]
    return survivors[heir_among_left]


@compiled
def _distance(pairs: Floats, i: int, j: int) -> float:
    psp1 = psp2 = 0.0
    half = pairs.shape[1] // 2
    for k in range(half):
        psp1 += (pairs[i, k] - pairs[j, k]) ** 2
        psp2 += (pairs[i, half + k] - pairs[j, half + k]) ** 2
    return np.sqrt(psp1) + np.sqrt(psp2)


@compiled
def _find_nearest(pairs: Floats, alive: Bools, i: int, nearest: Ints, distance: Floats) -> None:
    """Find the nearest living row to row i, and store it in nearest[i] and its distance in distance[i]."""
    distance[i] = np.inf
    for j in range(len(pairs)):
        found = _distance(pairs, i, j) if alive[j] and j != i else np.inf
        if found < distance[i]:
            nearest[i], distance[i] = j, found


@compiled
def _thin_distinct(pairs: Floats, members: Ints, keep: int, average: bool) -> Ints:
    """Thin rows that all differ, and return the kept row that stands for each.

    `members` is how many registers each row already stands for. It is changed in place, and with `average` so is
    `pairs`.
    """
    count = len(pairs)
    preserved = members - 1
    heirs, alive = np.arange(count), np.ones(count, np.bool_)
    nearest, distance = np.zeros(count, np.int64), np.zeros(count)
    for i in range(count):
        _find_nearest(pairs, alive, i, nearest, distance)
    for _ in range(count - keep):
        closest = int(distance.argmin())  # step 1
        earlier, later = min(closest, int(nearest[closest])), max(closest, int(nearest[closest]))
        winner, loser = (later, earlier) if preserved[later] > preserved[earlier] else (earlier, later)  # step 2
        preserved[winner] += 1
        members[winner] += members[loser]
        alive[loser], distance[loser] = False, np.inf
        if average:
            for k in range(pairs.shape[1]):
                pairs[winner, k] += (pairs[loser, k] - pairs[winner, k]) * members[loser] / members[winner]
        for i in range(count):
            if heirs[i] == loser:
                heirs[i] = winner
            # A winner that moved is searched again, which finds any new closest pair that it belongs to.
            moved = average and (i == winner or nearest[i] == winner)
            if alive[i] and (nearest[i] == loser or moved):
                _find_nearest(pairs, alive, i, nearest, distance)
    return heirs
