"""The summary of a corpus at the top of the review page. assets/summary.js draws it, with a filter behind each bar."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.exports.selection import values_of
from inritsu.languages import Language
from inritsu.record import Record
from inritsu.review.filters import SOUNDS, cause_of

_BINS = 16
_RARE = 3  # a sound is rare if at most this many usable utterances have it


class Bar(NamedTuple):
    """A bar of a histogram counts utterances, and keeps their least and greatest values for a click to filter by."""

    utterances: int
    least: float | None = None
    most: float | None = None


def summarised(records: Iterable[Record], language: Language) -> dict[str, object]:
    """Return the usable time of each speaker, the time lost to each cause, the measures and the rare sounds."""
    usable, total, lost, causes = defaultdict(float), defaultdict(float), defaultdict(float), Counter[str]()  # type: ignore[var-annotated]
    values, sounds = defaultdict(list), Counter(dict.fromkeys(language.inventory, 0))
    for record in records:
        if record.text:
            total[record.speaker] += record.duration
            for name, value in values_of(record).items():
                if value is not None:
                    values[name].append(value)
        if cause := cause_of(record):
            lost[cause] += record.duration
            causes[cause] += 1
        else:
            usable[record.speaker] += record.duration
            sounds.update((record.get(SOUNDS) or "").split())
    return {
        "speakers": [(name, round(usable[name], 2), round(total[name], 2)) for name in sorted(total)],
        "lost": [(cause, round(lost[cause], 2), causes[cause]) for cause in sorted(lost, key=lambda one: -lost[one])],
        "histograms": {name: histogram(own) for name, own in values.items()},
        "missing": [sound for sound, count in sounds.items() if not count],
        "rare": sorted(((sound, n) for sound, n in sounds.items() if 0 < n <= _RARE), key=lambda one: one[::-1]),
    }


def histogram(values: Sequence[float]) -> list[Bar]:
    """Put values into bins of one width. The outermost hundredth on each side goes into the bin at that end.

    >>> [bar for bar in histogram([1, 1.1, 9]) if bar.utterances]
    [Bar(utterances=2, least=1.0, most=1.1), Bar(utterances=1, least=9.0, most=9.0)]
    """
    array = np.array(values, float)
    low, high = np.quantile(array, [0.01, 0.99], method="nearest")
    low, high = (low, high) if low < high else (array.min(), array.max())
    numbers = np.searchsorted(np.linspace(low, high, _BINS + 1)[1:-1], array, side="right")
    bins = (array[numbers == number] for number in range(_BINS))
    return [Bar(len(own), float(own.min()), float(own.max())) if len(own) else Bar(0) for own in bins]
