from dataclasses import replace

import numpy as np
import pytest

from inritsu.synth.alignment import natural_durations
from inritsu.synth.generate import generate
from inritsu.synth.scoring import score


def test_known_errors_come_out_in_their_units(voice, unseen):
    example = unseen[0]
    (leaves,) = voice.tying.leaves([example.labels])
    natural = natural_durations(voice, leaves, example)
    made = generate(voice, example.labels, leaves, natural, False)
    tilt = np.r_[5, 0.1, np.zeros(8)]  # c0, the level, does not count
    recorded = replace(
        example, features=made._replace(cepstra=made.cepstra + tilt, log_f0=made.log_f0 + np.log(2) / 12)
    )
    scores = score(voice, leaves, recorded, natural, 0.0)
    found = {name: total / count for name, (total, count) in scores.items()}
    assert np.sqrt(found["f0"]) == pytest.approx(100)
    # The RMS over frequency, in dB, of an amplitude of exp(0.1 cos w).
    curve = 20 * np.log10(np.exp(0.1 * np.cos(np.linspace(0, 2 * np.pi, 100, endpoint=False))))
    assert found["mcd"] == pytest.approx(np.sqrt(np.mean(curve**2)))
    assert found["voicing"] == 0
    assert scores["flat_f0"].items == scores["f0"].items
    assert scores["mcd"].items == example.speech.sum() < len(made.cepstra)
