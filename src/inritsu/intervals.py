"""Bootstrap intervals over sentences, each of which gives a row of sums."""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats


class Figure(NamedTuple):
    value: float
    low: float  # the ends of the 95% interval
    high: float

    def __format__(self, spec: str) -> str:
        return f"{self.value:{spec}} ({self.low:{spec}}-{self.high:{spec}})"


def resampled(rows: Floats, seed: int = 0, count: int = 2000) -> Floats:
    """Sum the rows (sentences, ...) and `count` bootstrap resamples of them, giving (1 + count, ...).

    A seed always draws the same resamples, so two figures can be compared in pairs.
    """
    sentences = len(rows)
    times_drawn = np.random.default_rng(seed).multinomial(sentences, np.full(sentences, 1 / sentences), count)
    weights = np.vstack([np.ones(sentences), times_drawn])
    return np.tensordot(weights, rows, axes=1)


def figure(values: Floats, digits: int = 3) -> Figure:
    """Return a measure and its 95% interval, from the measure's value on each of the sums that `resampled` gives."""
    low, high = np.quantile(values[1:], [0.025, 0.975])
    return Figure(*(round(float(x), digits) for x in (values[0], low, high)))
