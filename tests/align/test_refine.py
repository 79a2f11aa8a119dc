from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from sklearn.svm import SVC

from inritsu.align.graph import share_runs
from inritsu.align.phones import PhoneSet
from inritsu.align.rendel.refine.network import BoundaryNetwork
from inritsu.align.rendel.refine.svm import BoundarySvms, Machine, couple
from inritsu.align.sharpening import in_order, least_expected_error
from inritsu.align.spectrum import OFFSETS
from inritsu.storage.files import SHARE
from inritsu.utterance import Phone


def test_equation_1_is_the_weighted_median():
    weights = np.random.default_rng(0).random((20, len(OFFSETS))) ** 8
    medians = [np.quantile(OFFSETS, 0.5, weights=row, method="inverted_cdf") for row in weights]
    assert least_expected_error(weights).tolist() == medians


@given(st.lists(st.integers(-40, 1040), min_size=1, max_size=30))
@example([5, 400, 995])  # already far enough apart, which random lists seldom are
def test_boundaries_never_cross(times):
    edges = in_order(np.array(times), 1000)
    assert (edges[0], edges[-1]) == (0, 1000)
    assert np.diff(edges).min() >= 5
    if np.diff([0, *times, 1000]).min() >= 5:
        assert edges[1:-1] == times


def test_a_long_vowel_is_shared_equally():
    assert share_runs(["k", "o", "o", "o", "t"], [0, 10, 15, 60, 70, 80]) == [0, 10, 30, 50, 70, 80]


def test_coupling_recovers_consistent_probabilities():
    truth = np.random.default_rng(0).dirichlet([1, 1, 1], 10)
    pairwise = np.column_stack([truth[:, i] / (truth[:, i] + truth[:, j]) for i, j in combinations(range(3), 2)])
    np.testing.assert_allclose(couple(pairwise), truth)


def test_the_stored_svm_agrees_with_scikit_learns_and_is_calibrated():
    rng = np.random.default_rng(0)
    classes = np.arange(1500) % 3
    x = rng.normal(1.5 * np.eye(3)[classes])
    machine = Machine.train(x[:600], classes[:600], np.arange(600) // 3)
    found = machine.probabilities(x[600:])
    assert (
        np.mean(found.argmax(axis=1) == SVC(gamma=float(machine.gamma)).fit(x[:600], classes[:600]).predict(x[600:]))
        > 0.95
    )
    assert found.max(axis=1).mean() == pytest.approx(np.mean(found.argmax(axis=1) == classes[600:]), abs=0.05)


def evidence_of(count, seed, misplaced_by):
    """Of `s aa s aa...`, with 100 ms for each. A boundary's features move through it one way, and the next's back."""
    rng, phones = np.random.default_rng(seed), PhoneSet.read(SHARE / "conf/phones/arpabet.txt")
    symbols = ["s", "aa"] * count
    true_times = 100 * np.arange(1, len(symbols))
    times = true_times + rng.integers(-misplaced_by, misplaced_by + 1, len(true_times))
    edges = np.array([0, *times, 100 * len(symbols)]) / 1000
    numbers = [phones.index[symbol] for symbol in symbols]

    def paper_features(at):
        nearest = np.rint(at / 100)
        progress = np.tanh((at - 100 * nearest) / 10)
        # Into s the boundary lies early in the movement, and out of it late: only the diphone tells which.
        return rng.normal((progress + np.where(nearest % 2, 0.5, -0.5))[..., None], 0.1, (*at.shape, 4))

    return true_times, SimpleNamespace(
        model=SimpleNamespace(tying=SimpleNamespace(phones=phones)),
        phones=[Phone(symbol, *edges[i : i + 2]) for i, symbol in enumerate(symbols)],
        diphones=np.column_stack([numbers[:-1], numbers[1:]]),
        times=times,
        paper_features=paper_features,
    )


def test_the_svms_of_each_kind_of_diphone_move_boundaries_to_their_places():
    refiner = BoundarySvms.train([evidence_of(40, 0, misplaced_by=0)[1]], leaf_boundaries=20)
    true_times, evidence = evidence_of(15, 1, misplaced_by=12)
    scores = refiner.scores(evidence)
    assert np.abs(evidence.times + least_expected_error(scores) - true_times).mean() < 1.5
    assert np.abs(evidence.times - true_times).mean() > 5
    assert ((scores > 0) == (np.abs(OFFSETS) <= 20)).all()  # the search interval


def test_the_networks_gradient_equals_finite_differences():
    rng = np.random.default_rng(0)
    shapes = {"input": (5, 4), "shift": (3, 4), "gain": (3, 4), "bias": (4,), "output": (4,)}
    weights = {name: rng.normal(size=shape) for name, shape in shapes.items()}
    inputs, classes, wanted = rng.normal(size=(6, 7, 5)), rng.normal(size=(6, 3)), rng.dirichlet(np.ones(7), 6)

    def likelihood(changed):
        scores = BoundaryNetwork(weights | changed)._forward(inputs, classes)[0]
        return (wanted * (scores - np.logaddexp.reduce(scores, axis=1, keepdims=True))).sum()

    gradients = BoundaryNetwork(weights).gradients(inputs, classes, wanted)
    assert gradients.keys() == weights.keys()
    for name, gradient in gradients.items():
        step = 1e-6 * rng.normal(size=shapes[name])
        assert likelihood({name: weights[name] + step}) - likelihood({}) == pytest.approx(
            (gradient * step).sum(), rel=1e-3
        )
