"""On the demo's sentences, with a made-up F0 that follows known accents."""

import random
from dataclasses import replace

import numpy as np
import pytest
from made_up_speech import spoken
from support import ROOT, label, read_ids

from inritsu.accent import labellers
from inritsu.accent.audible import audible_phrases
from inritsu.accent.config import SHIPPED, AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.lattice import Lattice
from inritsu.accent.rises import with_rises
from inritsu.accent.scoring import score
from inritsu.accent.tachibana.ngram import AccentNgram
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import from_dictionary
from inritsu_lab.evaluation.accent_errors import error_kinds

CONFIG = replace(load_config(AccentConfig, "accent.conf"), iterations=2)
TEXTS = list(read_ids(ROOT / "egs/demo/sentences.txt").values())[:40]
analyse = Analyser.load()


def altered(utterance, rng):
    phrase = rng.choice([phrase for phrase in utterance.phrases if phrase.length > 2])
    return utterance.with_phrases(
        p._replace(nucleus=2 if p.nucleus == 1 else 1) if p == phrase else p for p in utterance.phrases
    )


@pytest.fixture(scope="module")
def truth():
    rng = random.Random(0)
    predicted = [labellers.predict(analyse(text)) for text in TEXTS]
    return {str(i): altered(one, rng) if i % 2 else one for i, one in enumerate(predicted)}


def mora_accuracy(truth, found):
    return score(truth, found)["mora"].value


@pytest.mark.parametrize("centre", [90, 500])
def test_with_no_labels_the_audio_overrules_the_text(truth, centre):
    from_text = {k: labellers.predict(analyse(TEXTS[int(k)])) for k in truth}
    speech = {k: replace(one := spoken(said, centre), f0=np.roll(one.f0, 8)) for k, said in truth.items()}  # F0 lags
    labeller = labellers.train([(one, None) for one in speech.values()], CONFIG)
    heard = {k: labellers.label(labeller, one) for k, one in speech.items()}
    assert mora_accuracy(truth, from_text) < 94
    assert mora_accuracy(truth, heard) > 97


def test_a_voice_that_the_shipped_models_hear_well_is_labelled_as_its_files_alone(truth):
    speech = [replace(one := spoken(said), f0=np.roll(one.f0, 4)) for said in truth.values()]
    trained = labellers.train([(one, None) for one in speech], CONFIG)
    assert trained == labellers.shipped()


def test_the_same_falls_are_phrased_as_predict_phrases_them(truth):
    """The speaker joins every flat phrase to the next."""
    compared = 0
    for text in TEXTS:
        predicted = labellers.predict(analyse(text))
        joined = predicted.with_phrases(audible_phrases(predicted.phrases))
        heard = labellers.label(labellers.shipped(), spoken(joined))
        if [p[:3] for p in audible_phrases(heard.phrases)] == [p[:3] for p in joined.phrases]:
            assert [p[:3] for p in heard.phrases] == [p[:3] for p in predicted.phrases]
            compared += len(predicted.phrases) > len(joined.phrases)
    assert compared >= 10


def test_labels_teach_the_text_model_a_speakers_habit():
    def habit(text):  # this speaker says 猫 flat
        utterance = labellers.predict(analyse(text))
        return utterance.with_phrases([utterance.phrases[0]._replace(nucleus=0), *utterance.phrases[1:]])

    labels = [habit(f"猫{particle}、{text}") for particle, text in zip("がはもと" * 3, TEXTS, strict=False)]
    speaker = labellers.train([(spoken(one), one) for one in labels], CONFIG)
    new = analyse("猫が、魚を食べた。")
    assert [labellers.predict(new, speaker=one).phrases[0].nucleus for one in (None, speaker)] == [1, 0]


@pytest.mark.parametrize("tree", ["adapted", "speaker"])
def test_the_papers_method_learns_from_labels(truth, tmp_path, tree):
    config = replace(CONFIG, method="tachibana", boundary_tree=tree, peak_delay=0.02, tone_weight=1.0)
    keys = list(truth)
    labellers.train([(spoken(truth[k]), truth[k]) for k in keys[10:]], config).save(tmp_path / "m")
    model, test = labellers.load(tmp_path / "m", config), {k: truth[k] for k in keys[:10]}
    assert mora_accuracy(test, {k: model.with_types(spoken(one), one, "AL") for k, one in test.items()}) > 98
    assert mora_accuracy(test, {k: labellers.label(model, spoken(one)) for k, one in test.items()}) > 92


def test_the_ngram_is_normalised_and_serves_unseen_words():
    ngram = AccentNgram.load(SHIPPED / "ngram.npz")
    utterance = from_dictionary(analyse("ペンギンが").words)
    lattice = Lattice.of(utterance)
    np.testing.assert_allclose(np.bincount(lattice.span, np.exp(ngram.conditional(lattice))), 1)
    unseen = replace(utterance, words=(utterance.words[0]._replace(surface="○", accent=2, fall=2), utterance.words[1]))
    whole = Lattice.over(unseen, [(0, 5)])
    assert ngram.conditional(whole).argmax() == 2


def test_the_shipped_models_are_small():
    assert sum(path.stat().st_size for path in SHIPPED.iterdir()) < 10_000_000


@pytest.mark.parametrize(
    ("text", "rise", "marked"),
    [
        ("雨ですか。", 0.5, True),
        ("雨ですか。", -0.4, False),
        ("雨だよ。", 0.5, True),
        ("雨だよ。", 0, False),
        ("雨なの？", 0, True),
    ],
)
def test_rises(text, rise, marked):
    speech = spoken(from_dictionary(analyse(text).words), rise=rise)
    assert with_rises(speech.utterance, speech).phrases[-1].question == marked


@pytest.mark.parametrize(
    ("text", "marked"), [("雨ですか。", True), ("なるほど、そうだったのか。", False), ("雨だろうか。", False)]
)
def test_rises_from_text_alone(text, marked):
    assert labellers.predict(analyse(text)).phrases[-1].question == marked


def test_a_little_speech_is_labelled_by_the_shipped_models_and_stored(truth, tmp_path):
    speech = spoken(truth["1"])
    labellers.train([(speech, None)], CONFIG).save(tmp_path / "m")
    stored = labellers.load(tmp_path / "m", CONFIG)
    assert stored.voice is None
    found, expected = (labellers.label(one, speech).phrases for one in (stored, labellers.shipped()))
    assert [phrase[:3] for phrase in found] == [phrase[:3] for phrase in expected]


def test_self_training_learns_a_voice_whose_peaks_come_a_mora_late(truth, tmp_path):
    speech = {key: replace(one := spoken(said), f0=np.roll(one.f0, 24)) for key, said in truth.items()}
    labellers.train([(one, None) for one in speech.values()], replace(CONFIG, iterations=5)).save(tmp_path / "m")
    adapted = labellers.load(tmp_path / "m", CONFIG)
    before, after = (
        mora_accuracy(truth, {key: labellers.label(labeller, one) for key, one in speech.items()})
        for labeller in (labellers.shipped(), adapted)
    )
    assert after > max(before + 2, 96)
    assert adapted.voice.delay > 6


def test_labels_teach_a_voice_that_self_training_mistakes(truth):
    """This one is low where Tokyo is high, and keeps to no dictionary."""
    rng = random.Random(1)
    said = {
        key: one.with_phrases(p._replace(nucleus=rng.randrange(p.length)) for p in one.phrases)
        for key, one in truth.items()
    }
    speech = {key: replace(one := spoken(said[key]), f0=200**2 / one.f0) for key in said}
    test = {key: said[key] for key in list(said)[:10]}
    without, with_labels = (
        mora_accuracy(test, {key: labellers.label(labeller, speech[key]) for key in test})
        for labeller in (
            labellers.train([(speech[key], None) for key in said], CONFIG),
            labellers.train([(speech[key], None if key in test else said[key]) for key in said], CONFIG),
        )
    )
    assert with_labels > without + 10


def test_speech_with_no_pitch_is_refused():
    with pytest.raises(InputError, match="no pitch"):
        Speech(label("^ a $"), "s", np.zeros(90), np.zeros(90))


def test_scores_and_kinds_of_error_counted_by_hand():
    reference = {"a": label("^ a ] i u # k a [ k i _ s a [ sh i # t a ] ch i $"), "b": label("^ a $")}
    found = {"a": label("^ a [ i ] u # k a [ k i _ s a [ sh i t a ] ch i $")}
    figures = {name: figure.value for name, figure in score(reference, found).items()}
    assert (figures["mora"], figures["boundary_f"], figures["phrase"]) == (70, pytest.approx(2 / 3, abs=1e-3), 20)
    assert (figures["audible"], figures["nucleus_f"]) == (pytest.approx(50), 0.5)
    assert error_kinds(reference, found) == {"joined to a neighbour, same tones": 2, "nucleus one mora off": 1}
