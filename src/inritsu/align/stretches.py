"""Finding the stretch of a sequence in which a measure most exceeds what is tolerated."""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats


class WorstStretch(NamedTuple):
    """The run values[start:stop], and its sum `excess`."""

    excess: float
    start: int
    stop: int


def worst_stretch(values: Floats) -> WorstStretch:
    """Return the run of values with the greatest sum.

    >>> worst_stretch(np.array([1.0, -3, 2, -1, 2, -1]))
    WorstStretch(excess=3.0, start=2, stop=5)
    """
    totals = np.append(0, np.cumsum(values))
    stop = int(np.argmax(totals - np.minimum.accumulate(totals)))
    start = int(np.argmin(totals[: stop + 1]))
    return WorstStretch(float(totals[stop] - totals[start]), start, stop)
