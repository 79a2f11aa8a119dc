import numpy as np

from inritsu.formats.mbrola import pho_lines
from inritsu.prosody.lopez.model import phrase
from inritsu.prosody.speech import Prosody, frame, timed
from inritsu.text.es.frontend import SpanishAnalyser
from inritsu.text.es.spelling import VOICELESS


def test_pho_has_milliseconds_and_pitch_points_for_voiced_phones():
    utterance = timed(
        phrase(SpanishAnalyser.load()("Sí, hoy").words), np.array([0.1, 0.08, 0.06, 0.04]), np.array([0.2, 0])
    )
    f0 = Prosody(utterance, np.ones(frame(utterance.duration))).hertz(100, VOICELESS)
    points = "0 200 25 200 50 200 75 200 100 200"
    assert list(pho_lines(utterance, f0)) == [
        "_ 150",
        "s 100",
        f"i 80 {points}",
        "_ 200",
        f"o 60 {points}",
        f"i 40 {points}",
        "_ 150",
    ]
