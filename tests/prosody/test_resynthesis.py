import numpy as np
import pytest
from scipy.signal import sawtooth

from inritsu.prosody.resynthesis import resynthesize
from inritsu.prosody.speech import Prosody, frame, in_phones, timed
from inritsu.signal.audio import HOP, RATE
from inritsu.signal.pitch import track
from inritsu.utterance import Mora, Phone, Word, from_dictionary


def test_the_audio_has_the_predicted_durations_pause_and_f0():
    words = [Word(vowel, (Mora(vowel, (Phone(vowel),)),)) for vowel in "ao"]
    natural = timed(from_dictionary(words), np.array([0.2, 0.2]), np.zeros(2))
    samples = 0.3 * sawtooth(2 * np.pi * 120 * np.arange(round(natural.duration * RATE)) / RATE)
    predicted = timed(from_dictionary(words, pauses=[1]), np.array([0.4, 0.3]), np.array([0.3, 0]))
    prosody = Prosody(predicted, np.linspace(0, 0.5, frame(predicted.duration)))
    f0 = prosody.hertz(150, ())

    said = resynthesize(samples, Prosody(natural, np.zeros(frame(natural.duration))), prosody, 150)

    assert len(said) / RATE == pytest.approx(1.3, abs=0.01)
    heard, voiced = track(said, "dio", (60, 400)), in_phones(predicted, len(f0))
    assert np.median(np.abs(heard[voiced] / f0[voiced] - 1)) < 0.01
    assert np.abs(said[frame(0.65) * HOP : frame(0.8) * HOP]).max() < 1e-3
