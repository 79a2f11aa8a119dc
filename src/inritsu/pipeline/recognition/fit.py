"""What the fit of a recogniser's text is calibrated on."""

import numpy as np

from inritsu.align.check import TranscriptCheck
from inritsu.align.phonology import Phonology
from inritsu.arrays import Floats
from inritsu.asr.confidence import Evidence
from inritsu.asr.edit_distance import edit_distance
from inritsu.utterance import Utterance

_SUREST = 1e-4  # to which a check rounds its fit


def measures(check: TranscriptCheck, utterance: Utterance, evidence: Evidence, phonology: Phonology) -> Floats:
    """Its fit as a script, how many of its morae or phones were heard otherwise, and the evidence of its choice."""
    odds = (check.fit + _SUREST) / (1 - check.fit + _SUREST)
    differences = edit_distance(phonology.sounds(utterance.words), phonology.sounds_of_spelling(check.heard))
    return np.array([np.log(odds) / 3, np.log1p(differences), *evidence])
