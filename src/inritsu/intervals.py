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
    """The sum over the first axis, and then the sums of resamples. A seed draws the same ones, so figures pair up."""
    draws = np.random.default_rng(seed).multinomial(len(rows), np.full(len(rows), 1 / len(rows)), count)
    return np.tensordot(np.vstack([np.ones(len(rows)), draws]), rows, axes=1)


def figure(values: Floats, digits: int = 3) -> Figure:
    """From a measure of each of the sums that `resampled` gives."""
    return Figure(*(round(float(x), digits) for x in (values[0], *np.quantile(values[1:], [0.025, 0.975]))))
