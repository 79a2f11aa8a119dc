from dataclasses import replace
from itertools import islice, product

import numpy as np
import pytest
from sklearn.linear_model import Ridge

from inritsu.kaldi.config import load_config
from inritsu.prosody.ishikawa import factors
from inritsu.prosody.ishikawa.categories import ENDINGS
from inritsu.prosody.ishikawa.components import (
    EqualInputsLinearModel,
    ExtendedNetworkModel,
    LinearModel,
    NetworkModel,
    UncorrectedNetworkModel,
)
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.growth import ArcTargets, grow
from inritsu.prosody.ishikawa.network import FINAL, TransitionNetwork
from inritsu.prosody.ishikawa.pauses import (
    BoostedPauser,
    ExtendedNetworkPauser,
    NetworkPauser,
    RegularPauser,
    with_probabilities,
)
from inritsu.prosody.ishikawa.phrases import Phrases
from inritsu.prosody.scoring import detections, f_measure
from inritsu.report.prosody_plots import draw_network
from inritsu.storage.records import from_arrays, to_arrays

CONFIG = replace(load_config(IshikawaConfig, "prosody_ja.conf"), max_splits=12)


def sentence(category, opens=None, morae=None, component=None, comma=None):
    count = len(category)
    return Phrases(
        category=np.array(category),
        ending=np.zeros(count, int),
        morae=np.full(count, 4) if morae is None else morae,
        accent=np.zeros(count, int),
        opens=np.arange(count) == 0 if opens is None else np.array(opens),
        final=np.arange(count) == count - 1,
        comma=np.zeros(count, bool) if comma is None else np.array(comma),
        component=np.full(count, np.nan) if component is None else component,
    )


def known_network(category):
    """Written out as rules: an arc split on the first phrase, and a node split for the last one after three or more."""
    values = np.array([0.8, 0.6, *[0.5] * len(category)])[: len(category)]
    values[-1] = 0.3
    if len(category) > 1 and category[0] in (1, 4):
        values[0] += 0.4
    if len(category) > 2 and category[-2] in (0, 3):
        values[-1] += 0.3
    return values


def corpus(count, noise=0.05, by_length=0.0, seed=0):
    random, sentences = np.random.default_rng(seed), []
    for length in random.integers(1, 7, count):
        category, morae = random.integers(0, 6, length), random.integers(2, 8, length)
        component = known_network(category) + by_length * (morae - 4.5) + random.normal(0, noise, length)
        sentences.append(sentence(category, morae=morae, component=component))
    return sentences


def targets(sentences):
    phrases = Phrases.join(sentences)
    return ArcTargets(phrases.category, phrases.position, phrases.closes, phrases.component)


def test_growth_recovers_the_splits_of_a_known_network():
    data = targets(corpus(1000))
    *_, network = islice(grow(data, CONFIG), 3)
    assert len(network.arc) == 4  # one node was split
    assert (network.arc[0, 0] == network.arc[0, 0, 1]).tolist() == [False, True, False, False, True, False]
    for node in (1, 2, 3):
        assert (network.destination[network.arc[node, 0]] == 3).tolist() == [True, False, False, True, False, False]


def test_cross_validation_stops_near_the_true_size_and_predicts_the_truth():
    model = UncorrectedNetworkModel.train(corpus(1000), CONFIG)
    unseen = Phrases.join(corpus(200, noise=0, seed=1))
    assert 2 <= model.curves.open.argmin() <= 4
    assert model.curves.open.min() == pytest.approx(0.05, abs=0.003)
    assert model.curves.closed[-1] < model.curves.closed[2] < model.curves.closed[0]
    np.testing.assert_allclose(model.predict(unseen), unseen.component, atol=0.04)


def test_the_length_correction_recovers_a_known_effect():
    model = NetworkModel.train(corpus(2000, by_length=0.06), CONFIG)
    np.testing.assert_allclose(model.coefficients, -0.06 * (np.arange(2, 8) - 4.5), atol=0.025)
    unseen = Phrases.join(corpus(100, noise=0, by_length=0.06, seed=1))
    assert np.std(model.predict(unseen) - unseen.component) < 0.02


def with_accents(sentences, seed):
    """An accent raises its own phrase by 0.2, and lowers the next by 0.3."""
    random = np.random.default_rng(seed)
    for phrases in sentences:
        accent = random.integers(0, 3, len(phrases.accent))
        effect = 0.2 * (accent > 0) - 0.3 * np.append(False, accent[:-1] > 0)
        yield phrases._replace(accent=accent, component=phrases.component + effect)


def test_only_the_extended_network_and_the_conventional_method_are_told_of_accents():
    training, unseen = list(with_accents(corpus(600), 2)), Phrases.join(list(with_accents(corpus(100, 0, seed=1), 3)))
    extended, linear, network, equal = (
        np.std(kind.train(training, CONFIG).predict(unseen) - unseen.component)
        for kind in (ExtendedNetworkModel, LinearModel, NetworkModel, EqualInputsLinearModel)
    )
    assert extended < 0.04 < linear < 0.14 < network < equal  # no sum of terms gives `known_network`


def test_every_sequence_has_a_path_through_a_much_split_network(tmp_path):
    *_, network = islice(grow(targets(corpus(400, noise=1)), CONFIG), 15)
    sequences = [*(s for length in (1, 2, 3) for s in product(range(6), repeat=length)), (5, 0, 2) * 20]
    for category in sequences:
        phrases, node = sentence(category), 0
        for arc, own in zip(network.walk(phrases.category, phrases.position, phrases.closes), category, strict=True):
            assert network.source(arc) == node
            assert network.labels(arc)[own]
            node = network.destination[arc]
        assert node == FINAL
    assert np.isfinite(network.value).all()
    draw_network(tmp_path / "network.png", network, network)
    assert (tmp_path / "network.png").read_bytes().startswith(b"\x89PNG")


def test_the_linear_baseline_equals_ridge_regression():
    sentences = corpus(100)
    whole = Phrases.join(sentences)
    design = factors.conventional(whole).astype(float)
    theirs = Ridge(CONFIG.smoothing).fit(design, whole.component).predict(design)
    np.testing.assert_allclose(LinearModel.train(sentences, CONFIG).predict(whole), theirs, atol=1e-8)


def paused_corpus(chances, seed):
    random = np.random.default_rng(seed)
    categories = random.integers(0, 6, (500, 8))
    return [sentence(row, opens=[True, *(random.random(7) < chances[row[:-1]])]) for row in categories]


def test_arcs_count_the_probability_of_a_pause():
    network = with_probabilities(TransitionNetwork.initial(0), Phrases.join(paused_corpus(np.full(6, 0.3), 0)), 0)
    np.testing.assert_allclose(network.value[network.arc[:, 0]], 0.3, atol=0.04)


@pytest.mark.parametrize(
    ("window", "comma", "expected"),
    [(1, None, [0, 1, 2, 3, 4]), (2, None, [1, 2, 4]), (3, None, [2, 4]), (3, [0, 1, 0, 0, 0], [1, 2, 4])],
)
def test_the_rule_pauses_at_the_likeliest_of_the_next_n(window, comma, expected):
    network = TransitionNetwork.initial(0)
    for node in range(3):  # each category gets an arc of its own
        for category in range(1, 6):
            network = network.split_arc(network.arc[node, 0, 0], np.arange(6) == category)
    network.value[network.arc[:, 0]] = [0.1, 0.2, 0.9, 0, 0, 0]
    phrases = sentence([0, 1, 2, 1, 0], comma=comma and np.array(comma, bool))
    assert np.flatnonzero(NetworkPauser(network, window).place(phrases)).tolist() == expected


@pytest.mark.parametrize("kind", [NetworkPauser, BoostedPauser])
def test_pausers_learn_which_categories_bring_a_pause(kind):
    chances = np.array([0.01, 0.97, 0.01, 0.97, 0.01, 0.01])
    pauser = from_arrays(kind, to_arrays(kind.train(paused_corpus(chances, 0), CONFIG)))
    unseen = Phrases.join(paused_corpus(chances, 1))
    assert f_measure(detections(unseen.closes[~unseen.final], pauser.place(unseen)[~unseen.final])) > 0.9


def test_the_rule_never_chooses_to_pause_everywhere():
    """Though with pauses this frequent, N = 1 would have the best F measure."""
    training = paused_corpus(np.tile([0.46, 0.99], 3), 0)
    assert NetworkPauser.train(training, CONFIG).window > 1
    assert RegularPauser.train(training).every > 1


def test_the_extended_network_tells_apart_the_endings_that_table_1_puts_together():
    random, sentences = np.random.default_rng(0), []
    for is_topic in random.random((200, 8)) < 0.3:
        ending = np.where(is_topic, ENDINGS.index("は"), ENDINGS.index("を"))
        sentences.append(sentence([1] * 8, opens=[True, *is_topic[:-1]])._replace(ending=ending))
    unseen = Phrases.join(sentences[150:])
    extended, printed = (
        f_measure(detections(unseen.closes, kind.train(sentences[:150], CONFIG).place(unseen)))
        for kind in (ExtendedNetworkPauser, NetworkPauser)
    )
    assert printed < 0.7 < 0.95 < extended
