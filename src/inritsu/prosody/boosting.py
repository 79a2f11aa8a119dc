"""Gradient boosting over yes/no features, built on `hmm.tree`. It is the modern baseline for both papers."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.hmm.stats import count_and_sum, sum_by
from inritsu.hmm.tree import Tree, grow_tree

_BLOCK = 256  # rows predicted at a time
_NEVER = -30.0  # the log odds when there are no training examples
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
            raise ValueError("--leaves must be 2 or more, and --rate must be above 0 and at most 1")


@dataclass(frozen=True)
class Boosted:
    """A sum of trees, all in one array of nodes."""

    forest: Tree
    roots: Ints  # (trees,): the node at which each tree starts
    values: Floats  # (leaves,)

    @staticmethod
    def fit(answers: Bools, targets: Floats, config: BoostingConfig, logistic: bool = False) -> "Boosted":
        """Fit trees by least squares, or with `logistic` to the log odds of 0/1 targets by Newton's method.

        `answers` is (examples, questions) and `targets` (examples,). A split must gain `min_gain` as a chi-square,
        so training stops by itself when only noise is left to fit.
        """
        if not len(targets):
            return _joined([_STUMP], [np.array([_NEVER if logistic else 0.0])])
        data = _Pooled.of(answers, targets)
        start = data.log_odds if logistic else targets.mean()
        trees, values = [_STUMP], [np.array([start])]
        scores = np.full(len(data.answers), start)
        for _ in range(config.rounds):
            stats = data.logistic_stats(scores) if logistic else data.gaussian_stats(scores)
            tree = grow_tree(stats, data.answers, _gain, config.min_count, config.min_gain, config.leaves)
            if tree.size == 1:
                break
            leaves = tree.leaves(data.answers)
            _, gradient, curvature = sum_by(stats, leaves, tree.size).T
            step = config.rate * gradient / (curvature + 1e-6)
            scores += step[leaves]
            trees.append(tree)
            values.append(step)
        return _joined(trees, values)

    def predict(self, answers: Bools) -> Floats:
        """Return a prediction for each row of `answers`, which is (examples, questions)."""
        result = np.empty(len(answers))
        for start in range(0, len(answers), _BLOCK):
            block = answers[start : start + _BLOCK]
            once_for_each_tree = np.repeat(block, len(self.roots), axis=0)
            leaves = self.forest.leaves(once_for_each_tree, np.tile(self.roots, len(block)))
            result[start : start + _BLOCK] = self.values[leaves].reshape(len(block), -1).sum(axis=1)
        return result


def sigmoid(log_odds: Floats) -> Floats:
    return 1 / (1 + np.exp(-log_odds))


class _Pooled(NamedTuple):
    """The training data, with a row for each distinct set of answers.

    The methods that end in `stats` give (rows, 3): the count, and the log likelihood's gradient and curvature.
    """

    answers: Bools
    examples: Floats  # how many examples have these answers
    total: Floats  # the sum of their targets
    squares: Floats

    @staticmethod
    def of(answers: Bools, targets: Floats) -> "_Pooled":
        packed, row_of = np.unique(np.packbits(answers, axis=1), axis=0, return_inverse=True)
        distinct = np.unpackbits(packed, axis=1, count=answers.shape[1]).astype(bool)
        examples, total = count_and_sum(targets, row_of.ravel(), len(distinct))
        _, squares = count_and_sum(targets**2, row_of.ravel(), len(distinct))
        return _Pooled(distinct, examples, total, squares)

    @property
    def log_odds(self) -> float:
        ones = self.total.sum()
        zeros = self.examples.sum() - ones
        return np.log((ones + 0.5) / (zeros + 0.5))

    def logistic_stats(self, scores: Floats) -> Floats:
        probability = sigmoid(scores)
        expected = self.examples * probability
        return np.column_stack([self.examples, self.total - expected, expected * (1 - probability)])

    def gaussian_stats(self, scores: Floats) -> Floats:
        squared_errors = self.squares - 2 * scores * self.total + self.examples * scores**2
        variance = max(squared_errors.sum() / self.examples.sum(), 1e-12)
        residual = self.total - self.examples * scores
        return np.column_stack([self.examples, residual / variance, self.examples / variance])


def _gain(stats: Floats) -> Floats:
    """Return twice the log likelihood that a Newton step gains."""
    gradient, curvature = stats[..., 1], stats[..., 2]
    return gradient**2 / (curvature + 1e-6)


def _joined(trees: list[Tree], values: list[Floats]) -> Boosted:
    """Join trees into one array, numbering each tree's nodes and leaves after the previous tree's."""
    roots, targets = [], []
    nodes = leaves = 0
    for tree in trees:
        roots.append(nodes)
        targets.append(tree.target + np.where(tree.question < 0, leaves, nodes))
        nodes += len(tree.question)
        leaves += tree.size
    forest = Tree(np.concatenate([tree.question for tree in trees]), np.concatenate(targets))
    return Boosted(forest, np.array(roots), np.concatenate(values))
