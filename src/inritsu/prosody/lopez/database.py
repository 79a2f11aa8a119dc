"""Section 3.1: the prosodic database, and the search for the registers that join best."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.features import mismatch
from inritsu.prosody.lopez.patterns import Codebook
from inritsu.prosody.lopez.registers import Registers, members_of

# Quantised patterns often join equally well. Then the path with the least linguistic mismatch wins, and after that the
# path whose patterns are commonest in their contexts. These weights are too small to decide anything else.
_MISMATCH_WEIGHT, _RARITY_WEIGHT = 1e-6, 1e-8


class Candidates(NamedTuple):
    """The registers that one syllable may take: a column of Figure 3. Each field is (candidates,)."""

    rows: Ints  # the candidates' rows in the database
    psp1: Ints  # indices into the codebook
    psp2: Ints
    costs: Floats  # the cost of each candidate, apart from its joins


def cheapest_path(syllables: Sequence[Candidates], distances: Floats) -> Ints:
    """Return a database row for each syllable, with the least sum of costs and joins: Figure 3's search.

    A join costs distances[PSP2, the next PSP1], where `distances` is (centroids, centroids). Since a join depends on
    nothing else, only the best path to each PSP2 can go on, and the time is linear in the number of candidates.
    """
    totals = syllables[0].costs
    backpointers = []
    for before, syllable in pairwise(syllables):
        cheapest_first = np.argsort(totals, kind="stable")
        ends, first = np.unique(before.psp2[cheapest_first], return_index=True)
        survivors = cheapest_first[first]
        arrivals = totals[survivors, None] + distances[ends]  # (survivors, centroids)
        backpointers.append(survivors[arrivals.argmin(axis=0)][syllable.psp1])
        totals = arrivals.min(axis=0)[syllable.psp1] + syllable.costs
    path = [totals.argmin()]
    for pointers in reversed(backpointers):
        path.append(pointers[path[-1]])
    return np.array([syllable.rows[chosen] for syllable, chosen in zip(syllables, reversed(path), strict=True)])


@dataclass(frozen=True)
class Database:
    """Registers with their two patterns as numbers in the codebook: 13 bytes each."""

    codebook: Codebook
    context: Ints  # (registers, 5)
    pattern: Ints  # (registers,): PSP1
    following: Ints  # (registers,): PSP2
    timing: Floats  # (registers, 3)
    weights: Floats  # (3,): the two weights for `mismatch`, and the weight of the mismatch along a path
    candidates: int  # registers to choose from for each syllable; the paper has 25

    @staticmethod
    def of(registers: Registers, codebook: Codebook, config: LopezConfig) -> "Database":
        on_path = max(config.target_weight, _MISMATCH_WEIGHT)
        return Database(
            codebook,
            registers.context,
            pattern=codebook.quantise(registers.pattern),
            following=codebook.quantise(registers.following),
            timing=registers.timing.astype(np.float16),
            weights=np.array([config.stress_weight, config.breath_group_weight, on_path]),
            candidates=config.candidates,
        )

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
        """Return the distinct contexts, and the rows of each."""
        contexts, group = np.unique(self.context, axis=0, return_inverse=True)
        return contexts, members_of(group.ravel())

    @cached_property
    def _rarity(self) -> Floats:
        """Return for each register, the share of its context's registers that have another PSP1."""
        rarity = np.empty(len(self.pattern))
        for rows in self._groups[1]:
            patterns = self.pattern[rows]
            rarity[rows] = 1 - np.bincount(patterns)[patterns] / len(rows)
        return rarity

    def closest(self, wanted: Ints) -> list[Candidates]:
        """Return the linguistically closest registers for each of the contexts `wanted`, which is (syllables, 5).

        All registers of the closest context are taken, however many, since they are equally close. If they are fewer
        than `candidates`, the next closest contexts make up the number.
        """
        contexts, members = self._groups
        sizes = np.array([len(rows) for rows in members])
        found = []
        for of_contexts in mismatch(wanted, contexts, self.weights):
            nearest = np.argsort(of_contexts, kind="stable")
            count = max(self.candidates, sizes[nearest[0]])
            nearest = nearest[: np.searchsorted(np.cumsum(sizes[nearest]), count) + 1]
            rows = np.concatenate([members[group] for group in nearest])[:count]
            mismatches = np.repeat(of_contexts[nearest], sizes[nearest])[:count]
            costs = self.weights[2] * mismatches + _RARITY_WEIGHT * self._rarity[rows]
            found.append(Candidates(rows, self.pattern[rows], self.following[rows], costs))
        return found

    def select(self, wanted: Ints) -> Ints:
        """Return the rows with the least sum of distances from each row's PSP2 to the next row's PSP1."""
        return cheapest_path(self.closest(wanted), self.codebook.distances)

    def predict(self, wanted: Ints) -> Registers:
        return self.registers(self.select(wanted))
