"""The states of morae within a candidate phrase. Models score morae by state, and a candidate sums those scores."""

from dataclasses import dataclass

import numpy as np

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats, Ints

# A state is a place in the phrase, a relation to the nucleus, and whether the mora is the phrase's last.
PLACES = ("first", "second", "later")
RELATIONS = ("flat", "before", "just before", "nucleus", "just after", "after")
SHAPE = (len(PLACES), len(RELATIONS), 2)
COUNT = int(np.prod(SHAPE))


@dataclass(frozen=True)
class States:
    """The state of each mora of each candidate, with a row for each such pair."""

    candidate: Ints
    cell: Ints  # mora * COUNT + state
    morae: int

    @staticmethod
    def of(lattice: Lattice) -> "States":
        lengths = lattice.stop - lattice.start
        candidate = np.repeat(np.arange(len(lattice)), lengths)
        offset = np.arange(len(candidate)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
        nucleus = lattice.nucleus[candidate]
        relation = np.where(nucleus > 0, 3 + np.clip(offset + 1 - nucleus, -2, 2), 0)
        state = np.ravel_multi_index((np.minimum(offset, 2), relation, offset == lengths[candidate] - 1), SHAPE)
        cell = (lattice.start[candidate] + offset) * COUNT + state
        return States(candidate.astype(np.int32), cell.astype(np.int32), int(lattice.stop[-1]))

    def scores(self, by_state: Floats) -> Floats:
        """Return each candidate's score, from the scores `by_state` (morae, states)."""
        return np.bincount(self.candidate, by_state.ravel()[self.cell]).astype(float, copy=False)

    def occupancy(self, weights: Floats) -> Floats:
        """Return the probability of each state at each mora, given the candidates' posteriors (`scores` transposed)."""
        sums = np.bincount(self.cell, weights[self.candidate], self.morae * COUNT)
        return sums.astype(float, copy=False).reshape(-1, COUNT)
