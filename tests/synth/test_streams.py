import numpy as np
import pytest
from scipy.stats import norm

from inritsu.synth.streams import PITCH, Densities, all_streams, with_dynamics


def test_the_features_are_the_papers_138():
    assert sum(stream.blocks * stream.width for stream in all_streams(40)[:3]) == 138


def test_slopes_of_a_parabola_and_none_beside_a_gap():
    values = np.arange(9.0)[:, None] ** 2
    values[5] = np.nan
    found = with_dynamics(values)
    assert found[1:4].tolist() == [[1, 2, 2], [4, 4, 2], [9, 6, 2]]
    assert np.isnan(found[4:7]).tolist() == [[False, True, True], [True, True, True], [False, True, True]]


def test_multi_space_distributions_are_recovered_and_scored():
    rng, means, deviations, weights = np.random.default_rng(0), [5.3, 0.01, 0], [0.2, 0.02, 0.01], [0.7, 0.6, 0.5]
    frames = np.where(rng.random((20000, 3)) < weights, rng.normal(means, deviations, (20000, 3)), np.nan)
    stats = PITCH.moments(frames).sum(axis=0, keepdims=True)
    found = Densities.estimate(PITCH, stats)
    assert found.means[0] == pytest.approx(means, abs=0.005)
    assert np.sqrt(found.variances[0]) == pytest.approx(deviations, rel=0.03)
    assert found.weights[0] == pytest.approx(weights, abs=0.01)

    present = np.log(found.weights) + norm.logpdf(frames, found.means, np.sqrt(found.variances))
    wanted = np.where(np.isnan(frames), np.log(1 - found.weights), present).sum(axis=1)
    assert found.log_likelihood(frames, np.array([0]))[:, 0] == pytest.approx(wanted, abs=1e-8)
    assert PITCH.likelihood(stats, PITCH.floor(stats))[0] == pytest.approx(wanted.sum())


def test_a_leaf_that_is_never_voiced_can_still_score_a_voiced_frame():
    voiced = np.random.default_rng(0).normal([5, 0, 0], 0.1, (50, 3))
    stats = np.array([PITCH.moments(frames).sum(axis=0) for frames in (voiced, np.full((50, 3), np.nan))])
    scores = Densities.estimate(PITCH, stats).log_likelihood(np.array([[5, 0, 0], [np.nan] * 3]), np.arange(2))
    assert np.isfinite(scores).all()
    assert scores.argmax(axis=1).tolist() == [0, 1]
