"""The shipped network's search, and what is built on its posteriors, on posteriors that are known."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

from inritsu.align.aligners import load_aligner, ready_aligner, shipped_aligner
from inritsu.align.config import AlignConfig
from inritsu.align.neural import adaptation, model
from inritsu.align.neural.background import in_background
from inritsu.align.neural.features import BANDS, DECIBELS
from inritsu.align.neural.gop import Gop
from inritsu.align.neural.recognise import recognise
from inritsu.align.neural.search import best_path, frame_scores, search_graph
from inritsu.align.neural.shipped import SMALL, shipped_model
from inritsu.align.neural.substitutions import as_substitution, find_replacements
from inritsu.align.stretches import worst_stretch
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.languages import get_language
from inritsu.signal.cepstra import CepstrumConfig
from inritsu.text.ja import kana
from inritsu.utterance import Phone, Transcript, Variant, Word

CONFIG, CEPSTRA = (
    replace(load_config(AlignConfig, "align.conf"), encoder="none"),
    load_config(CepstrumConfig, "mfcc.conf"),
)
JAPANESE = get_language("ja")
MODEL = shipped_model(SMALL, get_language("ja").phonology, "none")


def posteriors(symbols):
    """Of a network that hears these phones plainly, for 80 ms each, and the times at which they start."""
    phones = [Phone(symbol, 0.08 * i, 0.08 * (i + 1)) for i, symbol in enumerate(symbols.split())]
    states = MODEL.states
    outputs = states.of_times(phones, (np.arange(8 * len(phones)) + 0.5) / 100)
    return model.log_softmax(8 * np.eye(len(states), dtype=np.float32)[outputs])


def words(*readings):
    return tuple(Word(reading, kana.to_morae(reading)) for reading in readings)


def align(symbols, transcript):
    heard = posteriors(symbols)
    best = best_path(MODEL, frame_scores(MODEL, heard, 2 * len(heard), CONFIG), search_graph(MODEL, transcript, CONFIG))
    return best.graph.utterance(best.path, len(heard) / 100), Gop.of(MODEL, heard, best.states), heard


def test_the_search_recovers_times_pauses_devoicing_and_readings():
    said = "sil a s U pau k o o e N sil"
    utterance, _, _ = align(said, Transcript(words("アシタ", "コーエン"), (Variant(0, 1, words("アス"), 2.0),)))
    phones = utterance.timed_phones()
    assert [phone.symbol for phone in phones] == said.split()
    np.testing.assert_allclose([phone.start for phone in phones], 0.08 * np.arange(len(phones)), atol=0.0051)


def test_words_that_may_be_unspoken_are_left_out_with_no_pause_of_their_own():
    transcript = Transcript(words("ワラ", "アメ", "ワラ", "ダ"), (Variant(0, 1, (), 1.0), Variant(2, 3, (), 1.0)))
    for said in ("sil a m e d a sil", "sil a m e pau d a sil", "sil w a r a pau a m e d a sil"):
        assert [phone.symbol for phone in align(said, transcript)[0].timed_phones()] == said.split()


@given(
    st.lists(
        st.sampled_from(["カ", "シャ", "ネ", "ロー", "ブン", "イッタ", "マッス", "キュー"]), min_size=1, max_size=6
    )
)
def test_recognition_spells_what_the_posteriors_hold(parts):
    morae = kana.to_morae("".join(parts))
    said = " ".join(["sil", *(phone.symbol for mora in morae for phone in mora.phones), "sil"])
    assert list(map(kana.sound, recognise(MODEL, posteriors(said)))) == list(map(kana.sound, morae))


@pytest.mark.parametrize(
    ("written", "description"),
    [
        (("ワタシワ", "ミカン", "オ", "タベル"), "ミカン was heard as リョーリ"),
        (("ワタシワ", "リョーリ", "オ", "タクサン", "タベル"), "タクサン was not heard"),
        (("ワタシワ", "オ", "タベル"), "リョーリ was heard, but is not in the transcript"),
    ],
)
def test_a_wrong_word_lowers_the_fit_and_is_named(written, description):
    said = "sil w a t a sh i w a ry o o r i o t a b e r u sil"
    right = align(said, Transcript(words("ワタシワ", "リョーリ", "オ", "タベル")))[1]
    utterance, wrong, heard = align(said, Transcript(words(*written)))
    assert MODEL.calibration.fit(wrong.measures()) < 0.5 < MODEL.calibration.fit(right.measures())
    (found,) = find_replacements(
        MODEL.phonology, utterance, recognise(MODEL, heard), MODEL.calibration.places(wrong, 1)
    )
    assert as_substitution(MODEL.phonology, utterance, found).finding().sentence().endswith(description)


@given(st.lists(st.integers(-5, 5), min_size=1, max_size=12))
def test_the_worst_stretch_is_that_of_brute_force(values):
    found = worst_stretch(np.array(values, float))
    best = max(0, *(sum(values[a:b]) for a, b in combinations(range(len(values) + 1), 2)))
    assert found.excess == sum(values[found.start : found.stop]) == best


def test_adaptation_comes_near_the_optimum_of_its_objective():
    rng = np.random.default_rng(0)
    hidden, outputs = rng.standard_normal((3000, 4)).astype(np.float32), 30
    base, own = rng.normal(0, 1, (4, outputs)), rng.normal(0, 0.5, (4, outputs))
    labels = np.argmax(hidden @ (base + own) + rng.gumbel(size=(len(hidden), outputs)), axis=1)
    heard = model.Posteriors(model.log_softmax(hidden @ base), hidden)
    penalty = adaptation._HOLD * adaptation._CURVATURE * hidden.var(axis=0).mean()

    def cost(weights):
        adapted = model.log_softmax(heard.log_posteriors + hidden @ weights.reshape(4, outputs))
        return -adapted[np.arange(len(labels)), labels].sum() + penalty / 2 * (weights**2).sum()

    least, before = minimize(cost, np.zeros(4 * outputs), method="L-BFGS-B", tol=1e-4).fun, cost(np.zeros(4 * outputs))
    assert cost(adaptation.Adaptation.estimate([(heard, labels)]).weights.ravel()) < least + 0.1 * (before - least)
    assert adaptation.Adaptation.estimate([]) is None


@pytest.mark.parametrize(("background", "found"), [(-22, True), (-6, False)])
def test_only_what_is_well_below_the_speech_at_both_ends_is_background(background, found):
    decibels = np.full(400, float(background))
    decibels[100:190] = decibels[198:300] = 0  # the gap is a closure
    marked = in_background(np.tile(decibels[:, None] / DECIBELS, BANDS))
    assert (marked[:95].all(), marked[305:].all(), marked[100:300].any()) == (found, found, False)


def test_blocks_join_without_a_seam(monkeypatch):
    samples = np.random.default_rng(0).standard_normal(50_003).astype(np.float32)
    whole = MODEL.posteriors(samples).log_posteriors
    monkeypatch.setattr(model, "_BLOCK", 100)
    assert len(whole) == 313
    np.testing.assert_allclose(MODEL.posteriors(samples).log_posteriors, whole, atol=1e-3)


def test_a_stored_network_comes_back_and_a_damaged_one_is_named(tmp_path):
    shipped_aligner(JAPANESE, CONFIG).save(tmp_path / "model.npz")
    assert load_aligner(tmp_path / "model.npz", JAPANESE, CONFIG, CEPSTRA).model is MODEL
    assert len(MODEL.network.onnx) < 10_000_000
    (tmp_path / "bad.onnx").write_bytes(MODEL.network.onnx[:1000])
    with pytest.raises(InputError, match=r"bad\.onnx is damaged"):
        load_aligner(tmp_path / "bad.onnx", JAPANESE, CONFIG, CEPSTRA)


@pytest.mark.parametrize(
    ("language", "segmented", "seconds", "network"),
    [("ja", False, 600, True), ("ja", True, 600, False), ("ja", True, 5, True), ("es", False, 600, False)],
)
def test_which_aligner_is_the_default(language, segmented, seconds, network):
    assert (ready_aligner(get_language(language), CONFIG, None, segmented, seconds) is not None) == network
    assert ready_aligner(get_language(language), replace(CONFIG, states=3), None, False, 600) is None
