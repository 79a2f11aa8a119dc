"""Section 3.1: the prosodic database, and the search for the registers that join best."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.features import mismatch
from inritsu.prosody.lopez.patterns import Codebook
from inritsu.prosody.lopez.registers import Registers

_TIE = 1e-6  # the least weight of the linguistic mismatch on a path, to decide between those that join equally well


def cheapest_path(own: Floats, joins: Floats) -> Ints:
    """A candidate for each syllable, where own[t, i] is the cost of one, and joins[t, i, j] that of going on to j."""
    total, choices = own[0], []
    for cost, join in zip(own[1:], joins, strict=True):
        paths = total[:, None] + join
        choices.append(paths.argmin(axis=0))
        total = paths.min(axis=0) + cost
    path = [total.argmin()]
    for choice in reversed(choices):
        path.append(choice[path[-1]])
    return np.array(path[::-1])


@dataclass(frozen=True)
class Database:
    """Registers with their two patterns as numbers in the codebook: 13 bytes each."""

    codebook: Codebook
    context: Ints
    pattern: Ints
    following: Ints
    timing: Floats
    weights: Floats  # the two of `mismatch`, and that of the mismatch on a path
    candidates: Ints

    @staticmethod
    def of(registers: Registers, codebook: Codebook, config: LopezConfig) -> "Database":
        pattern, following = codebook.quantise(registers.pattern), codebook.quantise(registers.following)
        weights = np.array([config.stress_weight, config.breath_group_weight, max(config.target_weight, _TIE)])
        timing = registers.timing.astype(np.float16)
        return Database(codebook, registers.context, pattern, following, timing, weights, np.array(config.candidates))

    def registers(self, rows: Ints | slice = slice(None)) -> Registers:
        centroids = self.codebook.centroids
        return Registers(
            self.context[rows],
            centroids[self.pattern[rows]],
            centroids[self.following[rows]],
            self.timing[rows].astype(float),
        )

    @cached_property
    def _groups(self) -> tuple[Ints, list[Ints]]:
        """The distinct contexts, and the registers of each."""
        distinct, index, sizes = np.unique(self.context, axis=0, return_inverse=True, return_counts=True)
        return distinct, np.split(np.argsort(index.ravel(), kind="stable"), np.cumsum(sizes)[:-1])

    @cached_property
    def _distances(self) -> Floats:
        return np.linalg.norm(self.codebook.points[:, None] - self.codebook.points, axis=2)

    def closest(self, wanted: Ints) -> tuple[Ints, Floats]:
        """For each context, the linguistically closest registers and their mismatches."""
        distinct, members = self._groups
        count, found, costs = min(int(self.candidates), len(self.context)), [], []
        for row in mismatch(wanted, distinct, self.weights):
            nearest = np.argsort(row, kind="stable")[:count]
            found.append(np.concatenate([members[group][:count] for group in nearest])[:count])
            costs.append(np.repeat(row[nearest], [min(len(members[group]), count) for group in nearest])[:count])
        return np.array(found), np.array(costs)

    def select(self, wanted: Ints) -> Ints:
        """The registers with the least sum of distances from each one's PSP2 to the next one's PSP1."""
        rows, costs = self.closest(wanted)
        joins = self._distances[self.following[rows[:-1], None], self.pattern[rows[1:]][:, None]]
        return rows[np.arange(len(rows)), cheapest_path(self.weights[2] * costs, joins)]

    def predict(self, wanted: Ints) -> Registers:
        return self.registers(self.select(wanted))
