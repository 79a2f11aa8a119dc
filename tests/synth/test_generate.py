from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import approx_fprime

from inritsu.synth.example import is_speech
from inritsu.synth.generate import generate, predicted_durations, trajectory
from inritsu.synth.mlpg import TrajectoryDensity, mlpg, mlpg_with_global_variance
from inritsu.synth.streams import Densities

WINDOWS = [{0: 1}, {-1: -0.5, 1: 0.5}, {-1: 1, 0: -2, 1: 1}]


def least_squares(means, variances):
    """One stretch of one dimension, with a row for each window that fits inside it."""
    rows, targets = [], []
    for t in range(len(means)):
        for k, window in enumerate(WINDOWS):
            if all(0 <= t + i < len(means) for i in window):
                rows.append([window.get(s - t, 0) / np.sqrt(variances[t, k]) for s in range(len(means))])
                targets.append(means[t, k] / np.sqrt(variances[t, k]))
    return np.linalg.lstsq(rows, targets)[0]


@pytest.mark.parametrize("stretches", [[(0, 20)], [(0, 1), (3, 5), (6, 18)], [(4, 5)], [(4, 6)], []])
def test_trajectories_are_the_least_squares_solution_of_each_voiced_stretch(stretches):
    rng = np.random.default_rng(0)
    means, variances, weights = rng.normal(size=(20, 3)), rng.uniform(0.01, 1, (20, 3)), np.full((20, 3), 0.4)
    wanted = np.full(20, np.nan)
    for a, b in stretches:
        weights[a:b], wanted[a:b] = 0.6, least_squares(means[a:b], variances[a:b])
    found = trajectory(Densities.of(means, variances, weights), np.arange(20))
    np.testing.assert_allclose(found[:, 0], wanted)


def random_density(frames, dimensions):
    rng = np.random.default_rng(1)
    precisions = rng.uniform(1, 20, (frames, 3, dimensions))
    precisions[[0, -1], 1:] = 0
    return TrajectoryDensity.of(rng.normal(size=(frames, 3, dimensions)) * [[1], [0.1], [0.1]], precisions)


def test_the_gradient_is_that_of_the_log_density():
    density, c = random_density(12, 1), np.linspace(-1, 1, 12)
    assert density.gradient(c[:, None])[:, 0] == pytest.approx(
        approx_fprime(c, lambda x: density.log_density(x[:, None])[0]), abs=1e-4
    )


def test_global_variance_reaches_the_target_and_is_likelier_than_scaling_alone():
    density, counted = random_density(200, 3), np.arange(200) >= 20
    smooth = mlpg(density)
    target = smooth[counted].var(axis=0) * [2, 3, 4]
    variance = (0.01 * target) ** 2
    found = mlpg_with_global_variance(density, np.array([target, variance]), counted)
    assert found[counted].var(axis=0) == pytest.approx(target, rel=0.02)
    scaled, centre = smooth.copy(), smooth[counted].mean(axis=0)
    scaled[counted] = centre + (smooth[counted] - centre) * np.sqrt([2, 3, 4])
    assert (density.log_density(found) > density.log_density(scaled)).all()
    assert np.abs(found - smooth)[:15].max() < 1e-6


def test_a_voice_with_global_variance_varies_as_much_as_its_speaker(voice, unseen):
    """Here the speaker is said to vary four times as much as they do, so that MLPG alone falls well short."""
    lively = replace(voice, global_variance={name: gv * [[4], [0.01]] for name, gv in voice.global_variance.items()})
    labels = unseen[0].labels
    (leaves,) = voice.tying.leaves([labels])
    durations = predicted_durations(voice, leaves)
    speech = np.repeat(is_speech(labels), durations.sum(axis=1))
    plain, with_gv = (np.nanvar(generate(lively, labels, leaves, durations, gv).log_f0[speech]) for gv in (False, True))
    wanted = lively.global_variance["log_f0"][0, 0]
    assert plain < 0.5 * wanted
    assert with_gv == pytest.approx(wanted, rel=0.1)
