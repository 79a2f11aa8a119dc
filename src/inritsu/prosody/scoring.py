"""Score predictions against natural speech.

Each sentence gives a row of sums, so that sentences can be pooled and resampled. A measure takes one such row, or an
array (resamples, sums) to give a figure for each resample.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.folds import folds

T = TypeVar("T")
Scores = dict[str, dict[str, list[Floats]]]  # by system and by what is measured: a row of sums for each sentence

FOLDS = 5


def new_scores() -> Scores:
    return defaultdict(lambda: defaultdict(list))


def cross_validate(items: Sequence[T], compare: Callable[[Sequence[T], Sequence[T]], Scores]) -> Scores:
    """Pool the scores of all folds. `compare` trains on its first argument and scores its second."""
    pooled = new_scores()
    for training, held in folds(items, FOLDS):
        for system, measures in compare(training, held).items():
            for name, rows in measures.items():
                pooled[system][name] += rows
    return pooled


def moments(natural: Floats, predicted: Floats) -> Floats:
    """Return the count, the sums and the sums of products, over the places where the natural value is known."""
    known = np.isfinite(natural)
    x, y = natural[known], predicted[known]
    return np.array([len(x), x.sum(), y.sum(), x @ x, y @ y, x @ y])


def rms_error(sums: Floats) -> Floats:
    count, _, _, xx, yy, xy = sums.T
    return np.sqrt(np.maximum(xx + yy - 2 * xy, 0) / np.maximum(count, 1))


def _covariances(sums: Floats) -> tuple[Floats, Floats, Floats]:
    """Return the variance of the natural values, the variance of the predicted values, and their covariance."""
    _, x, y, xx, yy, xy = sums.T / np.maximum(sums.T[0], 1)
    return np.maximum(xx - x * x, 1e-12), np.maximum(yy - y * y, 1e-12), xy - x * y


def correlation(sums: Floats) -> Floats:
    natural, predicted, both = _covariances(sums)
    return both / np.sqrt(natural * predicted)


def variability(sums: Floats) -> Floats:
    """Return the standard deviation of the predictions divided by the standard deviation of natural speech."""
    natural, predicted, _ = _covariances(sums)
    return np.sqrt(predicted / natural)


def detections(real: Bools, predicted: Bools) -> Floats:
    """Count all places, the real ones, the predicted ones, and the ones that are both."""
    return np.array([len(real), real.sum(), predicted.sum(), (real & predicted).sum()], float)


def precision(sums: Floats) -> Floats:
    _, _, predicted, both = sums.T
    return both / np.maximum(predicted, 1)


def recall(sums: Floats) -> Floats:
    _, real, _, both = sums.T
    return both / np.maximum(real, 1)


def f_measure(sums: Floats) -> Floats:
    _, real, predicted, both = sums.T
    return 2 * both / np.maximum(real + predicted, 1)


def accuracy(sums: Floats) -> Floats:
    places, real, predicted, both = sums.T
    return 1 - (real + predicted - 2 * both) / np.maximum(places, 1)


def ratio(sums: Floats) -> Floats:
    """Return the mean, from rows of a total and a count."""
    total, count = sums.T
    return total / np.maximum(count, 1)
