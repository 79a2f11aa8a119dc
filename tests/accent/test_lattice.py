import itertools

import numpy as np
import pytest
from scipy.special import logsumexp
from support import label

from inritsu.accent.joint import recurrent, states
from inritsu.accent.joint.mixing import fit_to_labels, loosened
from inritsu.accent.lattice import Lattice
from inritsu.accent.tachibana.boundaries import span_scores
from inritsu.utterance import Phrase

UTTERANCE = label("^ a [ i # u # e [ o a _ i [ u # e $")
LATTICE = Lattice.of(UTTERANCE)


def labellings(start=0):
    if start == len(UTTERANCE.morae):
        yield []
    for candidate in np.flatnonzero(LATTICE.start == start):
        yield from ([candidate, *rest] for rest in labellings(LATTICE.stop[candidate]))


@pytest.mark.parametrize("seed", range(3))
def test_search_equals_brute_force(seed):
    scores, every = np.random.default_rng(seed).normal(size=len(LATTICE)), list(labellings())
    totals = np.array([scores[one].sum() for one in every])
    assert LATTICE.best(scores).tolist() == every[totals.argmax()]
    posteriors, total = LATTICE.posteriors(scores)
    assert total == pytest.approx(logsumexp(totals))
    np.testing.assert_allclose(
        posteriors, [np.exp(totals - total)[[c in one for one in every]].sum() for c in range(len(LATTICE))]
    )


def test_no_phrase_crosses_a_pause_and_size_is_linear():
    assert not ((LATTICE.start < 6) & (LATTICE.stop > 6)).any()
    sizes = [len(Lattice.of(label("^ " + " # ".join(["a [ i"] * n) + " $"))) for n in (100, 200, 300)]
    assert sizes[2] - sizes[1] == sizes[1] - sizes[0]


def test_a_boundary_inside_a_word_leaves_only_that_stretch_open():
    allowed = LATTICE.agreeing([Phrase(0, 2, 1), Phrase(2, 4), Phrase(4, 6), Phrase(6, 9, 2)])
    assert {tuple(row) for row in np.column_stack([LATTICE.start, LATTICE.stop])[allowed]} == {
        (0, 2),
        (2, 3),
        (2, 6),
        (3, 6),
        (6, 9),
    }


def test_the_papers_search_over_boundaries():
    terms = np.random.default_rng(0).normal(size=(4, 2, 2))

    def total(b):  # the third junction is a pause
        return sum(terms[i, before, now] for i, (before, now) in enumerate(itertools.pairwise([1, *b])) if i != 2)

    best = max((b for b in itertools.product((0, 1), repeat=4) if b[2]), key=total)
    found = LATTICE.labelling(span_scores(LATTICE, terms)).phrases
    assert [phrase.start for phrase in found[1:]] == list(itertools.compress(UTTERANCE.word_edges[1:], best))


def test_occupancy_is_a_distribution_and_the_transpose_of_scoring():
    rng, own = np.random.default_rng(0), states.States.of(LATTICE)
    by_state, posteriors = rng.normal(size=(9, states.COUNT)), LATTICE.posteriors(rng.normal(size=len(LATTICE)))[0]
    np.testing.assert_allclose(own.occupancy(posteriors).sum(axis=1), 1)
    assert own.scores(by_state) @ posteriors == pytest.approx((own.occupancy(posteriors) * by_state).sum())


def test_loosening_keeps_the_odds_of_each_span():
    scores = 5 * np.random.default_rng(0).normal(size=len(LATTICE))
    before, after = (LATTICE.posteriors(s)[0] for s in (scores, loosened(LATTICE, scores, 0.2)))
    np.testing.assert_allclose(np.bincount(LATTICE.span, after), np.bincount(LATTICE.span, before))


def test_known_weights_are_recovered_from_labels():
    rng, every, cases = np.random.default_rng(0), list(labellings()), []
    for _ in range(300):
        columns = rng.normal(size=(len(LATTICE), 2))
        totals = np.array([(columns @ [1.5, -0.5])[one].sum() for one in every])
        cases.append(
            (LATTICE, columns, np.isin(np.arange(len(LATTICE)), every[(totals + rng.gumbel(size=len(every))).argmax()]))
        )
    np.testing.assert_allclose(fit_to_labels(cases, np.zeros(2)), [1.5, -0.5], atol=0.15)


def test_the_recurrent_gradient_equals_finite_differences():
    rng = np.random.default_rng(0)
    parameters = {name: 3 * x.astype(float) for name, x in recurrent.initial(6, 3, 2, 4, rng).items()}
    sequences = [rng.integers(6, size=(n, 2)) for n in (5, 2, 3)]
    weights = [rng.normal(size=(len(one), 4)) for one in sequences]

    def run(changed):
        outputs, backward = recurrent.run(parameters | changed, sequences, 0.2, np.random.default_rng(1))
        return sum((w * y).sum() for w, y in zip(weights, outputs, strict=True)), backward

    value, backward = run({})
    gradients = backward(weights)
    assert gradients.keys() == parameters.keys()
    for name, gradient in gradients.items():
        step = 1e-7 * rng.normal(size=gradient.shape)
        assert run({name: parameters[name] + step})[0] - value == pytest.approx((gradient * step).sum(), rel=1e-3)
    np.testing.assert_allclose(
        recurrent.run(parameters, sequences)[0][1], recurrent.run(parameters, sequences[1:2])[0][0]
    )
