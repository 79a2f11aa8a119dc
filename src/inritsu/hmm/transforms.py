"""Linear transforms of features."""

import numpy as np

from inritsu.arrays import Floats


def lda(counts: Floats, sums: Floats, scatter: Floats, dimension: int, ridge: float = 1e-4) -> Floats:
    """Return the projection (inputs, dimension) of linear discriminant analysis, which also whitens the classes.

    `counts` is (classes,), `sums` is (classes, inputs), and `scatter` is the sum of x x' over all frames. `ridge` adds
    that share of the average variance to each input's, so that directions with little data behind them count for less.
    """
    total = counts.sum()
    seen = counts > 0
    mean = sums.sum(axis=0) / total
    class_means = sums[seen] / counts[seen, None]
    scatter_of_means = class_means.T @ sums[seen] / total
    between = scatter_of_means - np.outer(mean, mean)
    within = scatter / total - scatter_of_means
    within += (ridge * np.trace(within) / len(within) + 1e-10) * np.eye(len(within))

    whiten = np.linalg.inv(np.linalg.cholesky(within)).T
    _, worst_first = np.linalg.eigh(whiten.T @ between @ whiten)
    projection = whiten @ worst_first[:, ::-1][:, :dimension]
    # An eigenvector's sign is arbitrary. Making each one's largest element positive gives the same on every machine.
    largest = projection[np.abs(projection).argmax(axis=0), np.arange(projection.shape[1])]
    return projection * np.sign(largest)
