from dataclasses import replace

import numpy as np
import pytest

from inritsu.errors import InputError
from inritsu.formats.espnet import to_tokens
from inritsu.kaldi.config import load_config
from inritsu.modelling.pauses import load_pauser
from inritsu.prosody import models
from inritsu.prosody.ishikawa.categories import NAMES, categories
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.local import LocalModel
from inritsu.prosody.ishikawa.model import JapaneseModel
from inritsu.prosody.speech import Prosody, frame, lengths, pause_lengths, spoken, timed
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Mora, Phone, Utterance, Word, from_dictionary, phrases_from_marks

CONFIG = load_config(IshikawaConfig, "prosody_ja.conf")
TRUTH = LocalModel(np.array([-0.3, -0.6, 0.5]), np.array([1, 0, 0.2, 0.35, 0.55, 0.9, 0.4, 0.8]))
MORA = Mora("ナ", (Phone("n"), Phone("a")))


def synthetic(count, seed=0):
    """Speech from TRUTH, with a pause after every は, and its accent components."""
    random, corpus, components = np.random.default_rng(seed), [], []
    for _ in range(count):
        words, sizes = [], random.integers(3, 8, 5)
        for size in sizes:
            particle = Word(str(random.choice(list("のはに"))), (MORA,), pos=("助詞", "*"), joins=True)
            words += [Word("名", (MORA,) * (size - 1), pos=("名詞", "一般"), fall=random.integers(size)), particle]
        text = from_dictionary(words, [i for i in range(1, len(words)) if words[i - 1].surface == "は"])
        utterance = timed(text, np.tile([0.04, 0.08], sizes.sum()), np.full(sizes.sum(), 0.25))
        components.append(0.4 + 0.06 * sizes + random.normal(0, 0.15, 5))
        pitch = TRUTH.contour(utterance, components[-1]) + random.normal(0, 0.02, frame(utterance.duration))
        corpus.append(Prosody(utterance, np.where(random.random(len(pitch)) < 0.3, np.nan, pitch)))
    return corpus, components


def test_the_categories_of_table_1():
    words = Analyser.load()("私の猫は、庭でとても静かに眠って").words
    assert [NAMES[c] for c in categories(from_dictionary(words))][:4] == [
        "noun+no",
        "noun+wa/ga",
        "noun+other",
        "other",
    ]
    words = Analyser.load()("読んでください").words
    split = Utterance(words, phrases_from_marks(7, starts=[3], nuclei=[], pauses=[]))
    assert [NAMES[c] for c in categories(split)] == ["declinable", "second declinable"]


def test_the_contour_is_the_lines_that_the_manual_draws():
    text = from_dictionary([Word("名", (MORA,) * 8, fall=4)])
    utterance = timed(text, np.full(16, 0.1), np.zeros(8))
    pitch = replace(TRUTH, levels=np.zeros(3)).contour(utterance, np.array([0.5]))
    at = [pitch[frame(0.15 + 0.2 * morae)] for morae in (0, 2, 4.3, 5.8, 8)]
    np.testing.assert_allclose(at, 0.5 * np.array([0.35, 1, 0.9, 0.4, 0]), atol=0.012)


def test_the_local_model_recovers_known_shapes_and_components():
    corpus, components = synthetic(60)
    model = LocalModel.fit(corpus)
    np.testing.assert_allclose(model.levels, TRUTH.levels, atol=0.05)
    np.testing.assert_allclose(model.heights, TRUTH.heights, atol=0.06)
    np.testing.assert_allclose([model.components(speech) for speech in corpus], components, atol=0.07)


def test_a_phrase_with_no_voicing_has_no_component():
    (speech,), _ = synthetic(1)
    speech.pitch[: frame(speech.utterance.morae[speech.utterance.phrases[1].start].start)] = np.nan
    assert np.isnan(TRUTH.components(speech)).tolist() == [True, False, False, False, False]


@pytest.mark.parametrize(
    ("method", "pauses"),
    [
        ("network", "network"),
        ("extended-network", "extended-network"),
        ("linear", "boosting"),
        ("boosting", "boosting"),
    ],
)
def test_a_saved_model_predicts_durations_pauses_and_f0(tmp_path, method, pauses):
    trained = JapaneseModel.train(synthetic(40)[0], replace(CONFIG, method=method, pause_method=pauses))
    models.save(tmp_path / "out" / "prosody_model" / "model.npz", trained, 200.0)
    model, median = models.load(tmp_path / "out" / "prosody_model" / "model.npz")
    (natural,), _ = synthetic(1, seed=2)

    paused = load_pauser(tmp_path)(from_dictionary(natural.utterance.words, pauses=[]))
    predicted = model.predict(paused)

    assert median == 200
    assert "_" in to_tokens(paused)
    assert paused.phrases == natural.utterance.phrases
    np.testing.assert_allclose(lengths(spoken(predicted.utterance)), lengths(spoken(natural.utterance)), atol=0.003)
    np.testing.assert_allclose(pause_lengths(predicted.utterance), pause_lengths(natural.utterance), atol=0.003)
    np.testing.assert_array_equal(predicted.pitch, trained.predict(paused).pitch)
    assert np.nanstd(predicted.pitch - natural.pitch) < 0.15
    everywhere = from_dictionary(paused.words, pauses=[2, 4, 6, 8])
    assert model.with_pauses(everywhere) == everywhere


def test_bare_text_gets_the_pauses_that_commas_would_have_shown():
    def with_commas(utterance):
        return replace(
            utterance, words=tuple(w._replace(punctuation="、" * (w.surface == "は")) for w in utterance.words)
        )

    model = JapaneseModel.train([Prosody(with_commas(u), pitch) for u, pitch in synthetic(40)[0]], CONFIG)
    ((natural, _),), _ = synthetic(1, seed=2)
    bare = from_dictionary(natural.words, pauses=[])
    assert model.with_pauses(bare).pauses == natural.pauses != {0}
    stopped = replace(bare, words=(*bare.words[:-1], bare.words[-1]._replace(punctuation="。")))
    assert model.with_pauses(stopped).pauses == {0}


def test_pauses_need_stage_7(tmp_path):
    with pytest.raises(InputError, match="--stage 7"):
        load_pauser(tmp_path)
