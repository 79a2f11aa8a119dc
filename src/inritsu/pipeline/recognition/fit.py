"""The check of a text that is a recogniser's."""

from inritsu.align.check import TranscriptCheck
from inritsu.align.phonology import Phonology
from inritsu.arrays import Floats
from inritsu.asr.confidence import Evidence, Mark, measures, shipped_confidence
from inritsu.asr.edit_distance import edit_distance
from inritsu.utterance import Utterance


def measured(check: TranscriptCheck, utterance: Utterance, evidence: Evidence, phonology: Phonology) -> Floats:
    differences = edit_distance(phonology.sounds(utterance.words), phonology.sounds_of_spelling(check.heard))
    return measures(check.fit, differences, evidence)


def as_recognised(
    check: TranscriptCheck, utterance: Utterance, mark: Mark, phonology: Phonology, acoustic_model: str
) -> TranscriptCheck:
    """`check` took it for a script. Its fit can only fall."""
    fit = shipped_confidence(acoustic_model)(measured(check, utterance, mark.evidence, phonology))
    return check._replace(fit=round(min(fit, check.fit), 4), recogniser=mark.recogniser)
