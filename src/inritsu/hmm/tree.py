"""The one decision tree: contexts are split by the yes/no question that most raises the likelihood of their data."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from inritsu.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Tree:
    """Nodes in arrays, the roots first. A node's "yes" child follows its "no" child."""

    question: Ints  # asked at each node; -1 at a leaf
    target: Ints  # the node's "no" child, or the number of the leaf

    @property
    def size(self) -> int:
        """The number of leaves."""
        return int((self.question < 0).sum())

    def leaves(self, answers: Bools, roots: Ints | None = None) -> Ints:
        """The leaf of each context, from its answers to all the questions and the root that it starts at."""
        node = np.zeros(len(answers), np.int64) if roots is None else roots.astype(np.int64)
        while len(rows := np.flatnonzero(self.question[node] >= 0)):
            node[rows] = self.target[node[rows]] + answers[rows, self.question[node[rows]]]
        return self.target[node]


def grow_tree(
    stats: Floats,
    answers: Bools,
    likelihood: Callable[[Floats], Floats],
    min_count: float,
    min_gain: float,
    max_leaves: int | None = None,
    roots: Ints | None = None,
    root_count: int = 1,
) -> Tree:
    """Split the best leaf until none gains `min_gain` while leaving `min_count` on both sides.

    Each context has a row of `stats` (see `inritsu.hmm.stats`), a row of `answers` and a root.
    """
    question, target = [-1] * root_count, [0] * root_count
    candidates: list[tuple[float, int, int, Ints]] = []

    def consider(node: int, rows: Ints) -> None:
        whole = stats[rows].sum(axis=0)
        if whole[0] < 2 * min_count:
            return
        yes = answers[rows].T.astype(stats.dtype) @ stats[rows]
        allowed = np.flatnonzero(np.minimum(yes[:, 0], whole[0] - yes[:, 0]) >= max(min_count, 1e-6))
        if len(allowed):
            gain = np.round(likelihood(yes[allowed]) + likelihood(whole - yes[allowed]) - likelihood(whole), 6)
            if gain.max() > min_gain:
                heapq.heappush(candidates, (-gain.max(), node, int(allowed[gain.argmax()]), rows))

    for root in range(root_count):
        consider(root, np.arange(len(stats)) if roots is None else np.flatnonzero(roots == root))
    while candidates and (max_leaves is None or (len(question) + root_count) // 2 < max_leaves):
        _, node, asked, rows = heapq.heappop(candidates)
        question[node], target[node] = asked, len(question)
        question += [-1, -1]
        target += [0, 0]
        consider(target[node], rows[~answers[rows, asked]])
        consider(target[node] + 1, rows[answers[rows, asked]])
    is_leaf = np.array(question) < 0
    return Tree(np.array(question), np.where(is_leaf, np.cumsum(is_leaf) - 1, target))
