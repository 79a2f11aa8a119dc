"""How a clip stands among the others of its corpus: whether it repeats one, and whether it sounds like its speaker."""

from inritsu.findings import Finding, about
from inritsu.measures.audio_faults import damage, values_of
from inritsu.measures.measured import Measured
from inritsu.record import Record
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import EMBEDDING, REFINED, REPEATS


def measure(record: Record, models: Models) -> Measured:
    findings = list(record.get(REPEATS) or ())
    if _sounds_like_another(record, models):
        findings.insert(0, Finding("other_speaker", values={"speaker": record.speaker}))
    return Measured(findings=findings, doubt=float(len(about("corpus", findings))))


def _sounds_like_another(record: Record, models: Models) -> bool:
    """Whether the voice is not the speaker's. Damage changes any voice, so a damaged clip is not judged."""
    profile = models.speaker_profiles.get(record.speaker)
    if not profile or EMBEDDING not in record or damage(values_of(record), profile.usual):
        return False
    return profile.is_stranger(record[EMBEDDING], speech_seconds(record))


def speech_seconds(record: Record) -> float:
    return sum(mora.end - mora.start for mora in record[REFINED].morae)
