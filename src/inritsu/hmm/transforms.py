"""Linear transforms of features."""

import numpy as np

from inritsu.arrays import Floats


def lda(counts: Floats, sums: Floats, scatter: Floats, dimension: int, ridge: float = 1e-4) -> Floats:
    """The projection (inputs by outputs) that best separates classes, and makes the spread within them white.

    `counts` and `sums` have a row for each class, and `scatter` is the sum of x x' over all frames. `ridge` adds that
    share of the average variance to each input's, so that directions with little data behind them count for less.
    """
    total = counts.sum()
    seen = counts > 0
    of_means = (sums[seen] / counts[seen, None]).T @ sums[seen] / total
    mean = sums.sum(axis=0) / total
    within = scatter / total - of_means
    within += (ridge * np.trace(within) / len(within) + 1e-10) * np.eye(len(within))
    whiten = np.linalg.inv(np.linalg.cholesky(within)).T
    _, directions = np.linalg.eigh(whiten.T @ (of_means - np.outer(mean, mean)) @ whiten)
    projection = whiten @ directions[:, ::-1][:, :dimension]
    return projection * np.sign(projection[np.abs(projection).argmax(axis=0), np.arange(projection.shape[1])])
