"""Rendel et al., section 2.2: diphones clustered by a regression tree, and a three-class SVM in each leaf."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Annotated

import numpy as np

from inritsu.align.refine.evidence import OFFSETS, Evidence
from inritsu.arrays import Floats, Ints
from inritsu.folds import folds
from inritsu.hmm.stats import gaussian_likelihood, with_moments
from inritsu.hmm.tree import Tree, grow_tree
from inritsu.storage.records import StoredAs

# Where the training vectors are taken, in ms from the true boundary, and their classes: boundary, left, right.
_TAKEN = np.array([0, -1, 1, -10, -20, 10, 20])
_CLASS = np.array([0, 0, 0, 1, 1, 2, 2])
_PAIRS = list(combinations(range(3), 2))
_INTERVAL = 40  # ms
_COST, _FOLDS = 1.0, 3
_MAX_BOUNDARIES = 600  # in a leaf: training time grows with their square


@dataclass(frozen=True)
class Machine:
    """One SVM with an RBF kernel for each pair of classes, as plain arrays, and Platt's sigmoid after each."""

    vectors: Floats
    coefficients: Floats  # by vector and pair, times the sigmoid's slope
    intercepts: Floats
    gamma: Floats

    @staticmethod
    def train(x: Floats, classes: Ints, groups: Ints) -> "Machine":
        """The sigmoids are fitted by cross-validation, with each of the `groups` kept within one fold."""
        from sklearn.linear_model import LogisticRegression  # only training needs scikit-learn
        from sklearn.svm import SVC

        gamma = np.array(1 / x.var(axis=0).sum())
        kernel = _kernel(x, x, gamma).astype(np.float64)

        def fit(rows: Ints, first: int) -> tuple[Floats, float]:
            svm = SVC(C=_COST, kernel="precomputed").fit(kernel[np.ix_(rows, rows)], classes[rows] == first)
            return np.bincount(rows[svm.support_], svm.dual_coef_[0], len(x)).astype(float), float(svm.intercept_[0])

        coefficients, intercepts = np.zeros((len(x), len(_PAIRS))), np.zeros(len(_PAIRS))
        for p, pair in enumerate(_PAIRS):
            rows, decisions = np.flatnonzero(np.isin(classes, pair)), np.zeros(len(x))
            for train, test in folds(rows.tolist(), _FOLDS, group=lambda row: int(groups[row])):
                weights, intercept = fit(np.array(train), pair[0])
                decisions[test] = kernel[test] @ weights + intercept
            sigmoid = LogisticRegression(C=10).fit(decisions[rows, None], classes[rows] == pair[0])
            weights, intercept = fit(rows, pair[0])
            coefficients[:, p] = sigmoid.coef_[0, 0] * weights
            intercepts[p] = sigmoid.coef_[0, 0] * intercept + sigmoid.intercept_[0]
        used = coefficients.any(axis=1)
        return Machine(x[used], coefficients[used], intercepts, gamma)

    def probabilities(self, x: Floats) -> Floats:
        odds = np.clip(_kernel(x, self.vectors, self.gamma) @ self.coefficients + self.intercepts, -16, 16)
        return couple(1 / (1 + np.exp(-odds)))


def _kernel(a: Floats, b: Floats, gamma: Floats) -> Floats:
    return np.exp(-gamma * ((a**2).sum(axis=1)[:, None] - 2 * a @ b.T + (b**2).sum(axis=1)))


def couple(pairwise: Floats) -> Floats:
    """Three classes' probabilities from those of each pair's first against its second: Wu, Lin and Weng's method 2."""
    system = np.zeros((len(pairwise), 4, 4))
    system[:, 3, :3] = system[:, :3, 3] = 1
    for (i, j), r in zip(_PAIRS, pairwise.T, strict=True):
        system[:, i, i] += (1 - r) ** 2
        system[:, j, j] += r**2
        system[:, i, j] = system[:, j, i] = -r * (1 - r)
    return np.linalg.solve(system, np.array([0.0, 0.0, 0.0, 1.0]))[:, :3]


@dataclass(frozen=True)
class BoundarySvms:
    tree: Tree
    machines: Annotated[list[Machine], StoredAs("leaf{}")]

    @staticmethod
    def train(segmented: Sequence[Evidence], leaf_boundaries: int) -> "BoundarySvms":
        """The evidence must have the trusted phones."""
        x = np.concatenate([one.paper_features(one.times[:, None] + _TAKEN) for one in segmented])
        answers = segmented[0].model.tying.phones.answers(np.concatenate([one.diphones for one in segmented]))
        likelihood = partial(gaussian_likelihood, floor=0.1 * x[:, 0].var(axis=0))
        tree = grow_tree(with_moments(x[:, 0].astype(np.float64)), answers, likelihood, max(leaf_boundaries, _FOLDS), 0)
        leaves, machines = tree.leaves(answers), []
        for leaf in range(tree.size):
            own = x[leaves == leaf]
            own = own[:: (len(own) - 1) // _MAX_BOUNDARIES + 1]
            groups = np.repeat(np.arange(len(own)), len(_TAKEN))
            machines.append(Machine.train(own.reshape(len(groups), -1), np.tile(_CLASS, len(own)), groups))
        return BoundarySvms(tree, machines)

    def scores(self, evidence: Evidence) -> Floats:
        """By boundary and offset: P+ within the search interval, which is 40 ms or the shorter of the two phones."""
        lengths = np.array([1000 * (phone.end - phone.start) for phone in evidence.phones])
        inside = np.abs(OFFSETS) <= np.minimum(np.minimum(lengths[:-1], lengths[1:]), _INTERVAL)[:, None] / 2
        leaves, result = (
            self.tree.leaves(evidence.model.tying.phones.answers(evidence.diphones)),
            np.zeros(inside.shape),
        )
        for i, leaf in enumerate(leaves):
            x = evidence.paper_features(evidence.times[i] + OFFSETS[inside[i]])
            result[i, inside[i]] = np.maximum(self.machines[leaf].probabilities(x)[:, 0], 1e-9)
        return result
