"""The tables of stage 7, with bootstrap intervals over sentences."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.intervals import Figure, figure, resampled
from inritsu.prosody import scoring
from inritsu.prosody.scoring import Scores
from inritsu.report.results import table

_DRAWS = 1000


class Column(NamedTuple):
    key: str  # the column's name in results.json
    heading: str
    sums: str  # which of a system's scores it is computed from
    measure: Callable[[Floats], Floats]
    scale: float
    digits: int
    interval: bool = False


_F0 = [
    Column("f0_error", "F0 error, semitones", "pitch", scoring.rms_error, 12, 2, interval=True),
    Column("f0_correlation", "F0 correlation", "pitch", scoring.correlation, 1, 2),
    Column("f0_variability", "F0 variability", "pitch", scoring.variability, 1, 2),
]
COMPONENTS = [
    Column("closed_error", "closed error, octaves", "closed", scoring.rms_error, 1, 3),
    Column("open_error", "open error, octaves", "component", scoring.rms_error, 1, 3, interval=True),
    *_F0,
]
DURATIONS = [
    Column("duration_error", "duration error, ms", "duration", scoring.rms_error, 1000, 1, interval=True),
    Column("duration_variability", "duration variability", "duration", scoring.variability, 1, 2),
]
PAUSES = [
    Column("precision", "precision %", "pause", scoring.precision, 100, 1),
    Column("recall", "recall %", "pause", scoring.recall, 100, 1),
    Column("f", "F %", "pause", scoring.f_measure, 100, 1, interval=True),
    Column("accuracy", "junctions right %", "pause", scoring.accuracy, 100, 1),
]
SPANISH = [
    *_F0,
    *DURATIONS,
    Column("join_cost", "join cost", "join", scoring.ratio, 1, 3),
    Column("step", "F0 step, semitones", "step", scoring.ratio, 12, 2),
    Column("registers", "registers", "registers", scoring.ratio, 1, 0),
    Column("kilobytes", "kB", "bytes", scoring.ratio, 1e-3, 0),
]


class Tables:
    """A collector of tables, as the results and the lines that `write_results` takes."""

    def __init__(self, title: str) -> None:
        self.results: dict[str, object] = {}
        self.lines = [f"# {title}"]

    def add(self, key: str, title: str, scores: Scores, columns: Sequence[Column]) -> None:
        """Add a table, with a row for each system that has any of the columns' scores."""
        figures, cells = {}, []
        for system, own in scores.items():
            row = {column.key: _figure(column, own[column.sums]) for column in columns if column.sums in own}
            if row:
                figures[system] = row
                texts = [f"{row[column.key]:.{column.digits}f}" if column.key in row else "" for column in columns]
                cells.append([system, *texts])
        self.results[key] = figures
        self.lines += ["", f"## {title}", "", *table(["", *(column.heading for column in columns)], cells)]

    def add_row(self, key: str, title: str, values: Mapping[str, float], digits: int) -> None:
        self.results[key] = {name: round(float(value), 4) for name, value in values.items()}
        self.lines += ["", f"## {title}", "", *table(list(values), [[f"{v:.{digits}f}" for v in values.values()]])]


def _figure(column: Column, rows: Sequence[Floats]) -> Figure | float:
    sums = np.array(rows, float)
    if column.interval:
        return figure(column.scale * column.measure(resampled(sums, count=_DRAWS)), 4)
    return round(column.scale * float(column.measure(sums.sum(axis=0))), 4)
