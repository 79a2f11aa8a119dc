from functools import partial

import numpy as np
import pytest
from scipy.stats import multivariate_normal
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis

from inritsu.hmm.adaptation import apply_affine, fmllr, mllr, mmi_update
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.stats import categorical_likelihood, gaussian_likelihood, sum_by, with_moments
from inritsu.hmm.transforms import lda
from inritsu.hmm.tree import grow_tree


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def single_gaussians(rng, count=12, size=3):
    return Mixtures(
        np.arange(count + 1), np.ones(count), rng.normal(0, 3, (count, size)), rng.uniform(0.5, 2, (count, size))
    )


def draw(model, rng, count=20_000):
    classes = rng.integers(len(model), size=count)
    return rng.normal(model.means[classes], np.sqrt(model.variances[classes])), classes


def test_densities_equal_scipys(rng):
    model = Mixtures(
        np.array([0, 1, 4]), np.array([1, 0.2, 0.3, 0.5]), rng.normal(size=(4, 3)), rng.uniform(0.5, 2, (4, 3))
    )
    x = rng.normal(size=(7, 3))
    each = [
        w * multivariate_normal(m, np.diag(v)).pdf(x)
        for w, m, v in zip(model.weights, model.means, model.variances, strict=True)
    ]
    expected = np.log([each[0], sum(each[1:])]).T
    np.testing.assert_allclose(model.log_likelihood(x), expected)
    np.testing.assert_allclose(model.log_likelihood(x, np.array([1, 0])), expected[:, ::-1])
    classes = rng.integers(2, size=7)
    np.testing.assert_allclose(model.of_own(x, classes), expected[np.arange(7), classes])


def test_em_recovers_a_mixture_and_an_empty_class_is_harmless(rng):
    x = np.concatenate([rng.normal(-3, 1, (3000, 2)), rng.normal(2, 0.5, (1000, 2))])
    model = Mixtures.fit(x, np.zeros(4000, int), np.array([2, 1]), smoothing=1, iterations=30)
    np.testing.assert_allclose(model.weights[:2], [0.75, 0.25], atol=0.02)
    np.testing.assert_allclose(model.means[:2, 0], [-3, 2], atol=0.06)
    np.testing.assert_allclose(model.variances[:2, 0], [1, 0.25], atol=0.06)
    np.testing.assert_allclose(model.means[2], x.mean(axis=0))


def test_the_tree_finds_the_questions_that_made_the_data(rng):
    answers = rng.random((3000, 8)) < 0.5
    truth = np.where(answers[:, 5], 1 + answers[:, 2], 0)
    x = rng.normal(np.array([0, 4, 6])[truth])[:, None]
    tree = grow_tree(with_moments(x), answers, partial(gaussian_likelihood, floor=0.01), 10, 20)
    assert tree.question[tree.question >= 0].tolist() == [5, 2]
    assert len(set(zip(truth, tree.leaves(answers), strict=True))) == tree.size == 3
    counts = np.column_stack([np.ones(3000), np.eye(3)[truth]])
    assert grow_tree(counts, answers, categorical_likelihood, 10, 5, max_leaves=2).size == 2
    assert grow_tree(counts, answers, categorical_likelihood, 1600, 5).size == 1


def test_lda_equals_scikit_learns(rng):
    x, classes = draw(single_gaussians(rng, 5, 4), rng, 2000)
    x = x @ rng.normal(size=(4, 4))
    ours = lda(np.bincount(classes) * 1.0, sum_by(x, classes, 5), x.T @ x, 3, ridge=0)
    theirs = LinearDiscriminantAnalysis(solver="eigen").fit(x, classes).scalings_[:, :3]
    np.testing.assert_allclose(np.abs(ours), np.abs(theirs), rtol=1e-4, atol=1e-6)


def test_fmllr_undoes_and_mllr_repeats_a_known_transform(rng):
    model, distortion = single_gaussians(rng), np.eye(4, 3) + rng.normal(0, 0.2, (4, 3))
    x, classes = draw(model, rng)
    heard = apply_affine(distortion, x)
    assert np.abs(apply_affine(fmllr(model, heard, classes, 1), heard) - x).mean() < 0.03
    moved = x - model.means[classes] + apply_affine(distortion, model.means)[classes]
    np.testing.assert_allclose(mllr(model, model.accumulate(moved, classes), 1), distortion, atol=0.04)
    np.testing.assert_allclose(fmllr(model, heard[:5], classes[:5], 1e7), np.eye(4, 3), atol=1e-3)


def test_mmi_favours_the_right_path_and_rests_where_they_agree(rng):
    model = single_gaussians(rng, 2)
    x, right = draw(model, rng, 400)
    rival = np.where(np.arange(400) < 60, 1 - right, right)

    def margin(mixtures):
        return (mixtures.of_own(x, right) - mixtures.of_own(x, rival)).sum()

    stats = model.accumulate(x, right)
    assert margin(mmi_update(model, stats, model.accumulate(x, rival), model, 50)) > margin(model)
    np.testing.assert_allclose(mmi_update(model, stats, stats, model, 50).means, model.means)
