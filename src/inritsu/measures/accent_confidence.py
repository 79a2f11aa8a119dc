"""How sure the labeller is of the accent phrases, where stage 5 has labelled any."""

from inritsu.findings import Finding
from inritsu.measures.measured import Measured
from inritsu.record import Record
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import finished

LEAST_CONFIDENCE = "least_confidence"  # it is 1 if every phrase is the user's


def measure(record: Record, models: Models) -> Measured:
    utterance = finished(record)
    phrases = [(phrase.confidence, phrase) for phrase in utterance.phrases if phrase.confidence is not None]
    if not phrases:
        return Measured()
    least, phrase = min(phrases)
    morae = utterance.morae[phrase.start : phrase.stop]
    values = {"reading": "".join(mora.text for mora in morae), "nucleus": phrase.nucleus, "confidence": least}
    findings = [Finding("unsure_phrase", morae[0].start, morae[-1].end, values)] if least < 1 else []
    wrong = sum(1 - confidence for confidence, _ in phrases)
    return Measured({LEAST_CONFIDENCE: least}, findings, doubt=wrong, faults=wrong)
