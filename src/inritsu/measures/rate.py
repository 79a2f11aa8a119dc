"""The speaking rate, in morae or syllables per second of speech. Pauses do not count."""

from inritsu.measures.measured import Measured
from inritsu.record import Record
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import REFINED


def measure(record: Record, models: Models) -> Measured:
    morae = record[REFINED].morae
    seconds = sum(mora.end - mora.start for mora in morae)
    return Measured({"speaking_rate": len(morae) / seconds if seconds else None})
