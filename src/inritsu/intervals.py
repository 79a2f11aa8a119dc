"""Bootstrap intervals over sentences, each of which gives a row of sums."""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats


class Figure(NamedTuple):
    value: float
    low: float  # of the 95% interval
    high: float

    def __format__(self, spec: str) -> str:
        return f"{self.value:{spec}} ({self.low:{spec}}-{self.high:{spec}})"


def resampled(rows: Floats, seed: int = 0, count: int = 2000) -> Floats:
    """From (sentences, ...) to (1 + count, ...): the sum over them all, and then the sums of resamples.

    A seed always draws the same ones, so figures pair up.
    """
    sentences = len(rows)
    times_drawn = np.random.default_rng(seed).multinomial(sentences, np.full(sentences, 1 / sentences), count)
    weights = np.vstack([np.ones(sentences), times_drawn])
    return np.tensordot(weights, rows, axes=1)


def figure(values: Floats, digits: int = 3) -> Figure:
    """From a measure of each of the sums that `resampled` gives."""
    low, high = np.quantile(values[1:], [0.025, 0.975])
    return Figure(*(round(float(x), digits) for x in (values[0], low, high)))
