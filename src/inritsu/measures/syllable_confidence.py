"""How sure the labeller is of each syllable, where stage 5 has said so."""

from inritsu.findings import Finding
from inritsu.measures.accent_confidence import LEAST_CONFIDENCE
from inritsu.measures.measured import Measured
from inritsu.record import Record
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import finished

_WORTH_A_REMARK = 0.95


def measure(record: Record, models: Models) -> Measured:
    utterance = finished(record)
    if not utterance.confidences:
        return Measured()
    least = min(utterance.confidences)
    at = utterance.confidences.index(least)
    syllable, word = utterance.morae[at], utterance.words[utterance.word_of[at]]
    values = {"syllable": syllable.text, "word": word.surface, "confidence": least}
    findings = [Finding("unsure_syllable", syllable.start, syllable.end, values)] if least < _WORTH_A_REMARK else []
    wrong = sum(1 - confidence for confidence in utterance.confidences)
    return Measured({LEAST_CONFIDENCE: least}, findings, doubt=wrong, faults=wrong)
