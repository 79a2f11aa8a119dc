"""Build design matrices, and fit them by least squares."""

import numpy as np

from inritsu.arrays import Bools, Floats, Ints


def one_hot(values: Ints, levels: int) -> Bools:
    """Return an array (rows, levels) that is True at each value's level. A value out of range has no True.

    >>> one_hot(np.array([1, 0, 2]), 2).astype(int).tolist()
    [[0, 1], [1, 0], [0, 0]]
    """
    return values[:, None] == np.arange(levels)


def ridge_regression(design: Bools, targets: Floats, ridge: float) -> tuple[float, Floats]:
    """Return the intercept, which is not penalised, and a term for each column of `design`, which is (rows, columns).

    Rows whose target is NaN are left out.
    """
    known = np.isfinite(targets)
    x, y = design[known].astype(float), targets[known]
    centred = x - x.mean(axis=0)
    penalty = max(ridge, 1e-6) * np.eye(x.shape[1])
    terms = np.linalg.solve(centred.T @ centred + penalty, centred.T @ y)
    return y.mean() - x.mean(axis=0) @ terms, terms
