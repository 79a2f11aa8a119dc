"""Sufficient statistics, and the likelihoods that follow from them.

A row of Gaussian statistics is [count, sums..., sums of squares...]; categorical ones are [total, counts...].
"""

import numpy as np

from inritsu.arrays import Floats, Ints


def with_moments(frames: Floats) -> Floats:
    """Return the Gaussian statistics (frames, 1 + 2 * dimensions) of each of the frames (frames, dimensions)."""
    return np.hstack([np.ones((len(frames), 1), frames.dtype), frames, frames**2])


def sum_by(rows: Floats, classes: Ints, count: int) -> Floats:
    """Sum the rows (rows, columns) by their classes (rows,), giving (count, columns)."""
    sums = np.zeros((count, rows.shape[1]))
    if len(rows):
        order = np.argsort(classes, kind="stable")
        starts = np.flatnonzero(np.diff(classes[order], prepend=-1))
        sums[classes[order][starts]] = np.add.reduceat(rows[order], starts, axis=0, dtype=np.float64)
    return sums


def count_and_sum(values: Floats, classes: Ints, count: int) -> tuple[Floats, Floats]:
    """Return how many values each of `count` classes has, and their sum. `values` and `classes` are (values,).

    >>> count_and_sum(np.array([1.0, 2.0, 4.0]), np.array([0, 2, 2]), 3)
    (array([1., 0., 2.]), array([1., 0., 6.]))
    """
    counts = np.bincount(classes, minlength=count).astype(float)
    return counts, np.bincount(classes, values, count).astype(float)


def mean_and_variance(stats: Floats) -> tuple[Floats, Floats]:
    """Return the mean and the variance, each (..., dimensions), of Gaussian statistics (..., 1 + 2 * dimensions)."""
    mean, square = np.split(stats[..., 1:] / np.maximum(stats[..., :1], 1e-10), 2, axis=-1)
    return mean, square - mean**2


def gaussian_likelihood(stats: Floats, floor: Floats | float) -> Floats:
    """Return the log likelihood of each row's data under its own best diagonal Gaussian."""
    _, variance = mean_and_variance(stats)
    floored = np.maximum(variance, floor)
    return -0.5 * stats[..., 0] * (np.log(2 * np.pi * floored) + variance / floored).sum(axis=-1)


def categorical_likelihood(stats: Floats) -> Floats:
    """Return the log likelihood of each row of [total, count of each outcome...] under its own frequencies."""
    counts = stats[..., 1:]
    return (counts * np.log(np.maximum(counts, 1e-10) / np.maximum(stats[..., :1], 1e-10))).sum(axis=-1)
