"""What a module of measures returns for one record."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from inritsu.findings import Finding
from inritsu.record import Record
from inritsu.workspace.models import Models

WRONG_TRANSCRIPT = 4.0  # the doubt of a wrong transcript; that of a wrong accent phrase is 1


class Measured(NamedTuple):
    values: Mapping[str, float | None] = {}  # by name; None for a measure that could not be taken
    findings: Sequence[Finding] = ()
    doubt: float = 0.0  # what this adds to the record's claim on the reviewer's time
    faults: float = 0.0  # the expected number of wrong phrases and wrong transcripts, with no weights


Measure = Callable[[Record, Models], Measured]
