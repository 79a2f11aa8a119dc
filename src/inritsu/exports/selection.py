"""Selecting records by their measures. The filters of the editor and the summary of a corpus share this."""

import math
from collections import defaultdict
from collections.abc import Iterable
from statistics import median
from typing import NamedTuple

from inritsu.record import Record


def values_of(record: Record) -> dict[str, float | None]:
    """Return every number by which the record can be selected: its measures, `fit` among them, and `duration`."""
    return {"duration": record.duration, **record.measures}


class Bound(NamedTuple):
    """The range in which one measure must lie."""

    measure: str
    least: float = -math.inf
    most: float = math.inf

    def admits(self, record: Record) -> bool:
        """Whether the record has the measure, and within the range."""
        value = values_of(record).get(self.measure)
        return value is not None and self.least <= value <= self.most


class Spread(NamedTuple):
    least: float
    median: float
    most: float


def spreads(records: Iterable[Record]) -> dict[str, Spread]:
    """Return how each measure is spread over the records that have it."""
    values = defaultdict(list)
    for record in records:
        for name, value in values_of(record).items():
            if value is not None:
                values[name].append(value)
    return {name: Spread(min(own), median(own), max(own)) for name, own in values.items()}
