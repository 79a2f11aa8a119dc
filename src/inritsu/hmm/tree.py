"""The decision tree of every model, which splits contexts by the yes/no question that most raises the likelihood."""

import heapq
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Tree:
    """A tree's nodes in arrays, with the roots first. A node's "yes" child follows its "no" child."""

    question: Ints  # asked at each node; -1 at a leaf
    target: Ints  # the node's "no" child, or the number of the leaf

    @property
    def size(self) -> int:
        """Return the number of leaves."""
        return int((self.question < 0).sum())

    def leaves(self, answers: Bools, roots: Ints | None = None) -> Ints:
        """Return the leaf of each context, from the answers (contexts, questions) and the root that each starts at."""
        node = np.zeros(len(answers), np.int64) if roots is None else roots.astype(np.int64)
        while len(rows := np.flatnonzero(self.question[node] >= 0)):
            node[rows] = self.target[node[rows]] + answers[rows, self.question[node[rows]]]
        return self.target[node]


class _Split(NamedTuple):
    negative_gain: float
    node: int
    question: int
    rows: Ints  # the contexts at the node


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
    """Grow a tree by splitting the best leaf, until no split gains `min_gain` with `min_count` on both sides.

    `stats` is (contexts, columns), with the count first (see `inritsu.hmm.stats`); `answers` is (contexts, questions);
    and `roots` is (contexts,). `likelihood` gives the log likelihood of each row of pooled statistics.
    """
    question, target = [-1] * root_count, [0] * root_count
    splits: list[_Split] = []  # a heap, with the best split of each leaf that has one

    def consider(node: int, rows: Ints) -> None:
        whole = stats[rows].sum(axis=0)
        if whole[0] < 2 * min_count:
            return
        yes = answers[rows].T.astype(stats.dtype) @ stats[rows]  # (questions, columns)
        smaller_side = np.minimum(yes[:, 0], whole[0] - yes[:, 0])
        allowed = np.flatnonzero(smaller_side >= max(min_count, 1e-6))
        if not len(allowed):
            return
        gain = likelihood(yes[allowed]) + likelihood(whole - yes[allowed]) - likelihood(whole)
        gain = np.round(gain, 6)  # so that of questions that part the data alike, the first wins
        if gain.max() > min_gain:
            heapq.heappush(splits, _Split(-gain.max(), node, int(allowed[gain.argmax()]), rows))

    for root in range(root_count):
        consider(root, np.arange(len(stats)) if roots is None else np.flatnonzero(roots == root))
    leaves = root_count
    while splits and (max_leaves is None or leaves < max_leaves):
        split = heapq.heappop(splits)
        no_child = len(question)
        question[split.node] = split.question
        target[split.node] = no_child
        question += [-1, -1]
        target += [0, 0]
        leaves += 1
        says_yes = answers[split.rows, split.question]
        consider(no_child, split.rows[~says_yes])
        consider(no_child + 1, split.rows[says_yes])
    is_leaf = np.array(question) < 0
    leaf_numbers = np.cumsum(is_leaf) - 1
    return Tree(np.array(question), np.where(is_leaf, leaf_numbers, target))
