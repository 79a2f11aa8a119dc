"""Rendel et al., section 2.2: diphones clustered by a regression tree, and a three-class SVM in each leaf."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Annotated

import numpy as np

from inritsu.align.rendel.refine.evidence import BoundaryEvidence
from inritsu.align.spectrum import OFFSETS
from inritsu.arrays import Bools, Floats, Ints
from inritsu.folds import folds
from inritsu.hmm.stats import gaussian_likelihood, with_moments
from inritsu.hmm.tree import Tree, grow_tree
from inritsu.storage.records import StoredAs

_BOUNDARY, _LEFT, _RIGHT = range(3)  # the classes
_PAIRS = list(combinations(range(3), 2))
# Where the training vectors are taken, in ms from the true boundary, and their classes.
_TAKEN = np.array([0, -1, 1, -10, -20, 10, 20])
_CLASS = np.array([_BOUNDARY] * 3 + [_LEFT] * 2 + [_RIGHT] * 2)
_INTERVAL = 40  # ms: the width of the search interval S
_COST = 1.0  # the SVMs' C
_FOLDS = 3
_MAX_BOUNDARIES = 600  # the most boundaries in a leaf: training time grows with their square


@dataclass(frozen=True)
class Machine:
    """One SVM with an RBF kernel for each pair of classes, as plain arrays, and Platt's sigmoid after each."""

    vectors: Floats  # (vectors, features): the support vectors of all the pairs
    coefficients: Floats  # (vectors, pairs), times the sigmoid's slope
    intercepts: Floats  # (pairs,)
    gamma: Floats  # of the kernel

    @staticmethod
    def train(x: Floats, classes: Ints, groups: Ints) -> "Machine":
        """Train on `x` (vectors, features). Vectors with the same number in `groups` share a cross-validation fold."""
        gamma = np.array(1 / x.var(axis=0).sum())
        kernel = _rbf_kernel(x, x, gamma).astype(np.float64)
        coefficients = np.zeros((len(x), len(_PAIRS)))
        intercepts = np.zeros(len(_PAIRS))
        for p, pair in enumerate(_PAIRS):
            rows = np.flatnonzero(np.isin(classes, pair))
            is_first = classes == pair[0]
            weights, intercept = _fit_svm(kernel, is_first, rows)
            slope, offset = _fit_sigmoid(kernel, is_first, rows, groups)
            coefficients[:, p] = slope * weights
            intercepts[p] = slope * intercept + offset
        is_support = coefficients.any(axis=1)
        return Machine(x[is_support], coefficients[is_support], intercepts, gamma)

    def probabilities(self, x: Floats) -> Floats:
        """Return the probabilities (vectors, classes) for `x` (vectors, features)."""
        log_odds = _rbf_kernel(x, self.vectors, self.gamma) @ self.coefficients + self.intercepts
        return couple(1 / (1 + np.exp(-np.clip(log_odds, -16, 16))))


def _rbf_kernel(a: Floats, b: Floats, gamma: Floats) -> Floats:
    squared_distances = (a**2).sum(axis=1)[:, None] - 2 * a @ b.T + (b**2).sum(axis=1)
    return np.exp(-gamma * squared_distances)


def _fit_svm(kernel: Floats, positive: Bools, rows: Ints) -> tuple[Floats, float]:
    """Fit an SVM to these rows of the kernel matrix, and return a weight for each column, and the intercept."""
    from sklearn.svm import SVC  # only training needs scikit-learn

    svm = SVC(C=_COST, kernel="precomputed").fit(kernel[np.ix_(rows, rows)], positive[rows])
    weights = np.zeros(len(kernel))
    weights[rows[svm.support_]] = svm.dual_coef_[0]
    return weights, float(svm.intercept_[0])


def _fit_sigmoid(kernel: Floats, positive: Bools, rows: Ints, groups: Ints) -> tuple[float, float]:
    """Return the slope and offset that turn cross-validated decision values into log odds (Platt scaling)."""
    from sklearn.linear_model import LogisticRegression

    decisions = np.zeros(len(kernel))
    for train, test in folds(rows.tolist(), _FOLDS, group=lambda row: int(groups[row])):
        weights, intercept = _fit_svm(kernel, positive, np.array(train))
        decisions[test] = kernel[test] @ weights + intercept
    sigmoid = LogisticRegression(C=10).fit(decisions[rows, None], positive[rows])
    return sigmoid.coef_[0, 0], sigmoid.intercept_[0]


def couple(pairwise: Floats) -> Floats:
    """Return the classes' probabilities (vectors, 3), from those (vectors, pairs) of each pair's first class.

    This is the second method of Wu, Lin and Weng, "Probability estimates for multi-class classification by pairwise
    coupling": it minimises p'Qp, with a Lagrange multiplier to make p sum to 1.
    """
    system = np.zeros((len(pairwise), 4, 4))  # Q, bordered by the constraint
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
    def train(segmented: Sequence[BoundaryEvidence], leaf_boundaries: int) -> "BoundarySvms":
        """Train the SVMs on utterances whose phones have trusted times."""
        x = np.concatenate([one.paper_features(one.times[:, None] + _TAKEN) for one in segmented])
        at_boundary = x[:, 0]  # x is (boundaries, places taken, features)
        diphones = np.concatenate([one.diphones for one in segmented])
        answers = segmented[0].model.tying.phones.answers(diphones)
        likelihood = partial(gaussian_likelihood, floor=0.1 * at_boundary.var(axis=0))
        stats = with_moments(at_boundary.astype(np.float64))
        tree = grow_tree(stats, answers, likelihood, min_count=max(leaf_boundaries, _FOLDS), min_gain=0)

        leaves = tree.leaves(answers)
        machines = []
        for leaf in range(tree.size):
            own = x[leaves == leaf]
            own = own[:: math.ceil(len(own) / _MAX_BOUNDARIES)]
            boundary_of_vector = np.repeat(np.arange(len(own)), len(_TAKEN))
            machines.append(Machine.train(np.concatenate(own), np.tile(_CLASS, len(own)), boundary_of_vector))
        return BoundarySvms(tree, machines)

    def scores(self, evidence: BoundaryEvidence) -> Floats:
        """Return equation 1's P+ as (boundaries, offsets), which is 0 outside the search interval S."""
        milliseconds = np.array([1000 * (phone.end - phone.start) for phone in evidence.phones])
        shorter_phone = np.minimum(milliseconds[:-1], milliseconds[1:])
        in_interval = np.abs(OFFSETS) <= np.minimum(shorter_phone, _INTERVAL)[:, None] / 2
        leaves = self.tree.leaves(evidence.model.tying.phones.answers(evidence.diphones))
        result = np.zeros(in_interval.shape)
        for boundary, (leaf, inside) in enumerate(zip(leaves, in_interval, strict=True)):
            x = evidence.paper_features(evidence.times[boundary] + OFFSETS[inside])
            result[boundary, inside] = np.maximum(self.machines[leaf].probabilities(x)[:, _BOUNDARY], 1e-9)
        return result
