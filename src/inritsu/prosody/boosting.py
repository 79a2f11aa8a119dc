"""Gradient boosting over yes/no features, on the project's one tree. The modern baseline of both papers."""

from dataclasses import dataclass

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.stats import sum_by
from inritsu.hmm.tree import Tree, grow_tree

_BLOCK = 256  # rows predicted at a time
_STUMP = Tree(np.array([-1]), np.array([0]))


@dataclass(frozen=True)
class BoostingConfig:
    rounds: int
    rate: float
    leaves: int
    min_count: int
    min_gain: float

    def __post_init__(self) -> None:
        if self.leaves < 2 or not 0 < self.rate <= 1:
            raise ValueError("needs --leaves of 2 or more, and a --rate above 0 and not above 1")


@dataclass(frozen=True)
class Boosted:
    """A sum of trees, all in one array of nodes."""

    forest: Tree
    roots: Ints
    values: Floats  # of the leaves

    @staticmethod
    def fit(answers: Bools, targets: Floats, config: BoostingConfig, logistic: bool = False) -> "Boosted":
        """Least squares, or with `logistic` the log odds of targets that are 0 or 1.

        A split must gain `min_gain` as a chi-square, so training stops by itself when only noise is left to fit.
        """
        if not len(targets):  # nothing was seen: the value is 0, or as log odds, never
            return _joined([_STUMP], [np.array([-30.0 * logistic])])
        packed, row_of = np.unique(np.packbits(answers, axis=1), axis=0, return_inverse=True)
        rows = np.unpackbits(packed, axis=1, count=answers.shape[1]).astype(bool)  # equal rows are pooled
        count, total, squares = (np.bincount(row_of.ravel(), targets**power) for power in (0, 1, 2))
        start = np.log((total.sum() + 0.5) / (count.sum() - total.sum() + 0.5)) if logistic else targets.mean()
        trees, values, scores = [_STUMP], [np.array([start])], np.full(len(rows), start)
        for _ in range(config.rounds):
            if logistic:
                expected = 1 / (1 + np.exp(-scores))
                stats = np.column_stack([count, total - count * expected, count * expected * (1 - expected)])
            else:
                variance = max((squares - 2 * scores * total + count * scores**2).sum() / count.sum(), 1e-12)
                stats = np.column_stack([count, (total - count * scores) / variance, count / variance])
            tree = grow_tree(stats, rows, _gain, config.min_count, config.min_gain, config.leaves)
            if tree.size == 1:
                break
            leaves = tree.leaves(rows)
            _, gradient, curvature = sum_by(stats, leaves, tree.size).T
            trees.append(tree)
            values.append(config.rate * gradient / (curvature + 1e-6))
            scores += values[-1][leaves]
        return _joined(trees, values)

    def predict(self, answers: Bools) -> Floats:
        result = np.empty(len(answers))
        for start in range(0, len(answers), _BLOCK):
            block = answers[start : start + _BLOCK]
            leaves = self.forest.leaves(np.repeat(block, len(self.roots), axis=0), np.tile(self.roots, len(block)))
            result[start : start + _BLOCK] = self.values[leaves].reshape(len(block), -1).sum(axis=1)
        return result


def _gain(stats: Floats) -> Floats:
    """Twice the log likelihood that a Newton step gains, from rows of [count, gradient, curvature]."""
    return stats[..., 1] ** 2 / (stats[..., 2] + 1e-6)


def _joined(trees: list[Tree], values: list[Floats]) -> Boosted:
    roots = np.cumsum([0, *(len(tree.question) for tree in trees)])[:-1]
    first_leaves = np.cumsum([0, *(tree.size for tree in trees)])[:-1]
    targets = [
        tree.target + np.where(tree.question < 0, leaf, root)
        for tree, root, leaf in zip(trees, roots, first_leaves, strict=True)
    ]
    forest = Tree(np.concatenate([tree.question for tree in trees]), np.concatenate(targets))
    return Boosted(forest, roots, np.concatenate(values))
