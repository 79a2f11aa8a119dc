"""Section 2.1: the transition network. A breath group walks it, a phrase to an arc, and each arc gives a value."""

from dataclasses import dataclass, replace

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.prosody.ishikawa.categories import NAMES

FINAL = -1  # the node at the end of the breath group. Node 0 is at its start
_INITIAL_NODES = 3


@dataclass(frozen=True)
class TransitionNetwork:
    """Every node has an arc for every category, both onward and to the final node, so every sequence has a path."""

    arc: Ints  # by node, by whether the phrase is the last of its breath group, and by category
    target: Ints  # the node that each arc leads to
    value: Floats  # that each arc gives
    prior: Floats  # the value of the arc that it was split from, which stands in where it has little data

    @staticmethod
    def initial(value: float) -> "TransitionNetwork":
        """A chain with nodes for the first, the second and any later phrase, and all categories on every arc."""
        arc = np.repeat(np.arange(2 * _INITIAL_NODES), len(NAMES)).reshape(_INITIAL_NODES, 2, len(NAMES))
        target = np.ravel([(min(node + 1, _INITIAL_NODES - 1), FINAL) for node in range(_INITIAL_NODES)])
        return TransitionNetwork(arc, target, np.full(len(target), value, float), np.full(len(target), value, float))

    def source(self, arc: int) -> int:
        return int(np.argwhere(self.arc == arc)[0, 0])

    def labels(self, arc: int) -> Bools:
        """Which categories it carries."""
        return (self.arc == arc).any(axis=(0, 1))

    def walk(self, category: Ints, position: Ints, last: Bools) -> Ints:
        """The arc of each phrase, for breath groups laid end to end. `position` counts from 0 in each."""
        arcs, rows = np.empty(len(category), int), np.flatnonzero(position == 0)
        nodes, goes_on = np.zeros(len(rows), int), np.append(position[1:] > 0, False)
        while len(rows):
            arcs[rows] = self.arc[nodes, last[rows].astype(int), category[rows]]
            rows = rows[goes_on[rows]]
            rows, nodes = rows + 1, self.target[arcs[rows]]
        return arcs

    def retrained(self, arcs: Ints, targets: Floats, smoothing: float) -> "TransitionNetwork":
        """Each arc gives the mean of its targets, drawn towards its prior as if by `smoothing` more of them."""
        known = np.isfinite(targets)
        count, total = (np.bincount(arcs[known], targets[known] ** power, len(self.target)) for power in (0, 1))
        weight = np.where(count > 0, smoothing, 1.0)
        return replace(self, value=(total + weight * self.prior) / (count + weight))

    def split_arc(self, arc: int, moved: Bools) -> "TransitionNetwork":
        """Step 3-A: these categories of the arc go onto a new one beside it."""
        table = np.where((self.arc == arc) & moved, len(self.target), self.arc)
        return self._with_copies(table, [arc])

    def split_node(self, node: int, moved: Bools) -> "TransitionNetwork":
        """Step 3-B: phrases of these categories now lead to a copy of the node, with copies of the arcs out of it."""
        outgoing, renumbered = np.unique(self.arc[node], return_inverse=True)
        row = len(self.target) + renumbered.reshape(1, *self.arc.shape[1:])
        network = self._with_copies(np.concatenate([self.arc, row]), outgoing.tolist())
        for arc in np.flatnonzero(network.target == node).tolist():
            labels = network.labels(arc)
            if (labels & moved).any():
                if (labels & ~moved).any():
                    network, arc = network.split_arc(arc, moved), len(network.target)
                network = replace(
                    network, target=np.where(np.arange(len(network.target)) == arc, len(self.arc), network.target)
                )
        return network

    def _with_copies(self, table: Ints, originals: list[int]) -> "TransitionNetwork":
        prior = self.prior.copy()
        prior[originals] = self.value[originals]
        rows = [*range(len(prior)), *originals]
        return TransitionNetwork(table, self.target[rows], self.value[rows], prior[rows])
