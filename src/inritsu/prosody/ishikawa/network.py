"""Section 2.1: the transition network. Each phrase of a breath group takes one arc, and each arc gives a value."""

from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.stats import count_and_sum
from inritsu.prosody.ishikawa.categories import NAMES
from inritsu.storage.records import StoredAs

START, FINAL = 0, -1  # the nodes at the two ends of a breath group
ONWARD = 0  # the index, on the second axis of `TransitionNetwork.arc`, of a phrase that does not end its breath group
_INITIAL_NODES = 3


@dataclass(frozen=True)
class TransitionNetwork:
    """A network whose nodes have arcs for every category, onward and to the final node, so any sequence has a path."""

    arc: Ints  # (nodes, 2, categories): the arc taken, by whether the phrase is the last of its breath group
    destination: Annotated[Ints, StoredAs("target")]  # (arcs,): the node that each arc leads to
    value: Floats  # (arcs,): each arc's output, the paper's a_k
    prior: Floats  # (arcs,): the value of the arc that each was split from, used where there is little data

    @staticmethod
    def initial(value: float) -> "TransitionNetwork":
        """Return step 1's chain: nodes for the first, second and later phrases, with all categories on each arc."""
        arc = np.empty((_INITIAL_NODES, 2, len(NAMES)), int)
        destination: list[int] = []
        for node in range(_INITIAL_NODES):
            following = min(node + 1, _INITIAL_NODES - 1)
            for is_last, goal in enumerate((following, FINAL)):
                arc[node, is_last] = len(destination)
                destination.append(goal)
        values = np.full(len(destination), value, float)
        return TransitionNetwork(arc, np.array(destination), values, values.copy())

    @property
    def node_count(self) -> int:
        """The number of nodes, without the final node."""
        return len(self.arc)

    @property
    def arc_count(self) -> int:
        return len(self.destination)

    def source(self, arc: int) -> int:
        """Return the node that an arc leaves."""
        return int(np.argwhere(self.arc == arc)[0, 0])

    def labels(self, arc: int) -> Bools:
        """Return, for each category, whether the arc carries it."""
        return (self.arc == arc).any(axis=(0, 1))

    def walk(self, category: Ints, position: Ints, last: Bools) -> Ints:
        """Return the arc that each phrase takes. The arguments are (phrases,), for breath groups laid end to end.

        `position` counts from 0 in each breath group. All breath groups advance together, a phrase at a time.
        """
        arcs = np.empty(len(category), int)
        has_next = np.append(position[1:] > 0, False)
        phrases = np.flatnonzero(position == 0)
        nodes = np.full(len(phrases), START)
        while len(phrases):
            arcs[phrases] = self.arc[nodes, last[phrases].astype(int), category[phrases]]
            phrases = phrases[has_next[phrases]]
            nodes = self.destination[arcs[phrases]]
            phrases = phrases + 1
        return arcs

    def retrained(self, arcs: Ints, targets: Floats, smoothing: float) -> "TransitionNetwork":
        """Set each arc's value to the mean of its targets (step 4), with its prior counting as `smoothing` targets.

        `arcs` and `targets` are (phrases,), and a target is NaN where it is not known.
        """
        known = np.isfinite(targets)
        count, total = count_and_sum(targets[known], arcs[known], self.arc_count)
        weight = np.where(count > 0, smoothing, 1.0)
        return replace(self, value=(total + weight * self.prior) / (count + weight))

    def split_arc(self, arc: int, moved: Bools) -> "TransitionNetwork":
        """Move the `moved` categories of an arc onto a new arc beside it (step 3-A)."""
        new_arc = self.arc_count
        table = np.where((self.arc == arc) & moved, new_arc, self.arc)
        return self._with_copies(table, [arc])

    def split_node(self, node: int, moved: Bools) -> "TransitionNetwork":
        """Send phrases of the `moved` categories to a copy of the node, with copies of its outgoing arcs (step 3-B)."""
        new_node = self.node_count
        outgoing, rank = np.unique(self.arc[node], return_inverse=True)
        copies = self.arc_count + rank.reshape(self.arc[node].shape)
        network = self._with_copies(np.concatenate([self.arc, [copies]]), outgoing.tolist())
        for incoming in np.flatnonzero(network.destination == node).tolist():
            labels = network.labels(incoming)
            if not (labels & moved).any():
                continue
            if (labels & ~moved).any():  # only some of its categories move, so they need an arc of their own
                network = network.split_arc(incoming, moved)
                incoming = network.arc_count - 1
            network = network._redirected(incoming, new_node)
        return network

    def _redirected(self, arc: int, node: int) -> "TransitionNetwork":
        destination = self.destination.copy()
        destination[arc] = node
        return replace(self, destination=destination)

    def _with_copies(self, table: Ints, originals: list[int]) -> "TransitionNetwork":
        """Return a network with `table` as its `arc`, and with copies of the arcs `originals` after all the others."""
        prior = self.prior.copy()
        prior[originals] = self.value[originals]
        arcs = [*range(self.arc_count), *originals]
        return TransitionNetwork(table, self.destination[arcs], self.value[arcs], prior[arcs])
