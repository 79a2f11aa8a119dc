from dataclasses import replace

import numpy as np
import pytest

from inritsu.kaldi.config import load_config
from inritsu.prosody import models
from inritsu.prosody.durations import PhoneDurations
from inritsu.prosody.lopez import features
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.model import SpanishModel, phrase
from inritsu.prosody.lopez.patterns import contour, fit_patterns, nuclei
from inritsu.prosody.lopez.registers import ONSET, PAUSE, RHYME, Registers
from inritsu.prosody.speech import Prosody, frame, lengths, on_timing_of, pause_lengths, spoken, timed
from inritsu.text.es.frontend import SpanishAnalyser

CONFIG = load_config(LopezConfig, "prosody_es.conf")
WORDS = ["la casa", "un camino", "el médico", "de cartón", "sube", "por la mañana", "sol", "tenemos", "a Madrid"]


def text(sentence):
    return phrase(SpanishAnalyser.load()(sentence).words)


def say(sentence):
    """A synthetic speaker: stressed vowels are long and high, a comma rises, and the end falls."""
    utterance = text(sentence)
    stressed = np.array([i == word.accent for word in utterance.words for i in range(1, len(word.morae) + 1)])
    seconds = [
        0.06 + 0.04 * s * (p.symbol in "aeiou")
        for m, s in zip(utterance.morae, stressed, strict=True)
        for p in m.phones
    ]
    utterance = timed(utterance, np.array(seconds), np.full(len(stressed), 0.35))
    patterns = np.column_stack([np.ones((len(stressed), 2)), np.outer(stressed, [0.1, 0.3, 0.2])])
    patterns[pause_lengths(utterance) > 0, 2:] = 0.2, 0.4, 0.6
    patterns[-1, 2:] = -0.1, -0.3, -0.5
    return Prosody(utterance, contour(utterance, patterns, frame(utterance.duration)))


def test_patterns_recover_known_lines():
    utterance = timed(text("mamá"), np.array([0.05, 0.4, 0.05, 0.3]), np.zeros(2))
    truth = np.array([[0.12, 0.28, -0.2, 0.4, 0.1], [0.21, 0.09, 0.3, -0.1, 0.2]])
    found = fit_patterns(Prosody(utterance, contour(utterance, truth, frame(utterance.duration))))
    np.testing.assert_allclose(found, truth, atol=0.005)


def test_the_five_linguistic_features():
    utterance = text("El médico llegó, sí")
    assert features.contexts(utterance, np.array([features.RISING, features.FALLING])).tolist() == [
        # breath group, distance + 3, accent group and place (medial, initial, final, alone), vowel
        [2, 2, 1, 1, 1],
        [2, 3, 1, 0, 1],
        [2, 4, 1, 0, 2],
        [2, 5, 1, 2, 3],
        [2, 2, 2, 1, 1],
        [2, 3, 2, 2, 3],
        [0, 3, 3, 3, 2],
    ]


def test_how_the_text_ends_each_breath_group():
    found = features.endings(text("¿Vienes? Si no, ¿con quién vas? ¡Qué pena! Dime: ¿sabes qué pasa? Adiós"))
    assert [list(features.ENDINGS)[i] for i in found] == [
        *("yes/no question", "comma", "wh question", "exclamation", "colon", "yes/no question", "statement")
    ]


def test_registers_hold_the_pause_the_next_pattern_and_lengthening():
    speech = say("sol, casa")
    usual = PhoneDurations(sorted("solka"), np.full(6, np.log(0.06)), np.full(6, 0.5))
    registers = Registers.of(speech, usual)
    longer = np.log(0.1 / 0.06) / 0.5
    np.testing.assert_allclose(registers.timing[:, PAUSE], [0.35, 0, 0], atol=1e-9)
    np.testing.assert_allclose(registers.timing[:, RHYME], [longer / 2, longer, 0], atol=1e-9)
    np.testing.assert_allclose(registers.timing[:, ONSET], -registers.timing[:, RHYME], atol=1e-9)
    np.testing.assert_array_equal(registers.following[:-1], registers.pattern[1:])
    assert registers.context[:, features.BREATH_GROUP].tolist() == [features.RISING, features.FALLING, features.FALLING]


@pytest.mark.parametrize(
    "settings", [{"method": "database", "keep": 0.5}, {"method": "average"}, {"method": "boosting"}]
)
def test_a_saved_model_speaks_new_text_as_the_speaker_would(tmp_path, settings):
    choices = np.random.default_rng(0).choice(WORDS, (150, 5))
    trained = SpanishModel.train([say("{} {}, {} {} {}".format(*row)) for row in choices], replace(CONFIG, **settings))
    models.save(tmp_path / "model.npz", trained, 100.0)
    model, _ = models.load(tmp_path / "model.npz")
    natural = say("Los niños comen, la lámpara brilla con fuerza")

    predicted = model.predict(natural.utterance)

    np.testing.assert_array_equal(predicted.pitch, trained.predict(natural.utterance).pitch)
    assert np.corrcoef(natural.pitch, on_timing_of(natural, predicted))[0, 1] > 0.95
    assert np.abs(lengths(nuclei(predicted.utterance)) - lengths(nuclei(natural.utterance))).max() < 0.011
    assert np.abs(lengths(spoken(predicted.utterance)) - lengths(spoken(natural.utterance))).mean() < 0.01
    np.testing.assert_allclose(pause_lengths(predicted.utterance), pause_lengths(natural.utterance), atol=0.006)
    ends = [model.predict(text(sentence)).pitch[-1] for sentence in ("¿Sube mañana?", "¿Quién sube mañana?")]
    assert ends[0] > 0.3 > -0.3 > ends[1]  # though the speaker asked no question
