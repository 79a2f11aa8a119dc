"""The text model's members. Those tests that train a network need PyTorch, and are skipped without it."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import expit
from support import ROOT, read_ids

from inritsu.accent import labellers
from inritsu.accent.joint import recurrent
from inritsu.accent.joint.text_model import TextModel, embedding_numbers, shipped
from inritsu.accent.joint.unidic import shipped_unidic
from inritsu.accent.scoring import score
from inritsu.kaldi.config import load_config
from inritsu.text.ja.frontend import Analyser
from inritsu_lab import rohan
from inritsu_lab.training.text_training import Lesson, TrainingConfig, train_linear, with_one_vocabulary

CONFIG = load_config(TrainingConfig, "accent_text.conf")
FEATURES = np.random.default_rng(0).integers(50, size=(9, 4))


@pytest.fixture(scope="module")
def training():
    pytest.importorskip("torch", reason="needs PyTorch: pip install -e '.[train]'")
    from inritsu_lab.training import text_network

    return text_network


def accuracy_after_packing(model_of, path):
    """On the twelve sentences that it was trained on."""
    analyse = Analyser.load()
    texts = {name: analyse(text) for name, text in list(read_ids(ROOT / "egs/demo/sentences.txt").items())[:12]}
    labels = {name: labellers.predict(text) for name, text in texts.items()}
    model_of([Lesson.of(label, CONFIG) for label in labels.values()]).save(path)
    model = TextModel.load(path)
    return score(labels, {name: labellers.predict(text, model) for name, text in texts.items()})["mora"].value


def test_the_shipped_network_runs_as_the_textbooks_lstm():
    parameters = shipped().networks[1]

    def one_way(steps, layer, direction):
        w, u, bias = (parameters[f"{name}{layer}"][direction] for name in ("input", "state", "bias"))
        h = c = np.zeros(len(u))
        for x in steps:
            i, f, o, g = np.split(x @ w + h @ u + bias[0], 4)
            c = expit(f) * c + expit(i) * np.tanh(g)
            h = expit(o) * np.tanh(c)
            yield h

    x = parameters["embedding"][FEATURES].sum(axis=1)
    for layer in range(2):
        x = np.hstack([list(one_way(x, layer, 0)), list(one_way(x[::-1], layer, 1))[::-1]])
    np.testing.assert_allclose(recurrent.run(shipped().networks, FEATURES)[1], x @ parameters["output"], atol=1e-4)


def test_the_linear_member_learns_and_survives_packing(tmp_path):
    def model_of(lessons):
        return replace(shipped(), weights=train_linear(lessons, replace(CONFIG, linear_rate=0.2)), mix=(1, 0))

    assert accuracy_after_packing(model_of, tmp_path / "model.npz") > 95


def test_numpy_gives_what_pytorch_does(training):
    network = training.TextNetwork(50, replace(CONFIG, width=6)).eval()
    sentences = np.stack([FEATURES[:5], FEATURES[4:]])
    for sentence, theirs in zip(sentences, network(sentences), strict=True):
        np.testing.assert_allclose(recurrent.run([network.to_parameters()], sentence)[0], theirs.detach(), atol=1e-6)


def test_a_network_learns_and_survives_packing(training, tmp_path):
    config = replace(CONFIG, width=16, layers=1, epochs=90, rate=0.03, dropout=0.0, rare_count=0.1)

    def model_of(lessons):
        vocabulary, network = training.train_network(lessons, config, seed=0)
        return replace(shipped(), vocabulary=vocabulary, networks=[network], mix=(0, 1))

    assert accuracy_after_packing(model_of, tmp_path / "model.npz") > 95


def test_networks_keep_their_embeddings_under_one_vocabulary():
    own = [(np.array(hashes, np.uint64), {"embedding": np.array([-1.0, *hashes])}) for hashes in ([3, 7], [5, 7, 9])]
    vocabulary, networks = with_one_vocabulary(own)
    rows = embedding_numbers(vocabulary, np.array([3, 5, 7, 8], np.uint64))
    assert [network["embedding"][rows].tolist() for network in networks] == [[3, -1, 7, -1], [-1, 5, 7, -1]]


@pytest.mark.parametrize(
    ("text", "types"),
    [("いわば", (1, 2)), ("扱った", (0, 3)), ("{躍起|ヤッキ'}", (3, 3)), ("｜鶫鵺《なみのや》", (0, 0))],
)
def test_unidic_gives_a_second_opinion_unless_the_user_gave_the_accent(text, types):
    assert shipped_unidic().listing(Analyser.load()(text).words[0])[:2] == types


def test_a_label_in_rohans_notation_keeps_our_morae():
    found = rohan.labelled(Analyser.load()("東京に、猫がいる。"), "とうきょうに'|、|ね'こが|いる'")
    assert found.words[0].reading == "トーキョー"
    assert [phrase[:4] for phrase in found.phrases] == [(0, 5, 0, True), (5, 8, 1, True), (8, 10, 0, False)]
