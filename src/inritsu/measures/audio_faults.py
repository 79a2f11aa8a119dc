"""Noise, music and clipping, which the check of the transcript has noticed and does not blame on the transcript."""

from inritsu.measures.measured import Measured
from inritsu.record import Record
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import CHECK


def measure(record: Record, models: Models) -> Measured:
    faults = record[CHECK].audio_faults if CHECK in record else ()
    return Measured(findings=faults, doubt=1.0 if faults else 0.0)
