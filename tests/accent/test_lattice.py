import itertools

import numpy as np
import pytest
from scipy.special import logsumexp, softmax
from support import label

from inritsu.accent import audible
from inritsu.accent.joint import states
from inritsu.accent.joint.mixing import fit_deviation, fit_to_labels
from inritsu.accent.joint.text_prior import TextPrior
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
    before, after = (LATTICE.posteriors(s)[0] for s in (scores, TextPrior.of(LATTICE, scores).loosened(0.2)))
    np.testing.assert_allclose(np.bincount(LATTICE.span, after), np.bincount(LATTICE.span, before))


def test_known_weights_are_recovered_from_labels():
    rng, every = np.random.default_rng(0), list(labellings())
    columns, right = rng.normal(size=(300, len(LATTICE), 2)), np.zeros((300, len(LATTICE)), bool)
    for scores, chosen in zip(columns @ [1.5, -0.5], right, strict=True):
        totals = np.array([scores[one].sum() for one in every])
        chosen[every[(totals + rng.gumbel(size=len(every))).argmax()]] = True
    found = fit_to_labels(Lattice.joined([LATTICE] * 300), columns.reshape(-1, 2), right.ravel(), np.zeros(2))
    np.testing.assert_allclose(found, [1.5, -0.5], atol=0.15)


def test_a_joined_lattice_has_the_posteriors_of_its_parts():
    scores = np.random.default_rng(0).normal(size=(2, len(LATTICE)))
    posteriors, total = Lattice.joined([LATTICE, LATTICE]).posteriors(scores.ravel())
    apart = [LATTICE.posteriors(one) for one in scores]
    np.testing.assert_allclose(posteriors, np.concatenate([own for own, _ in apart]))
    assert total == pytest.approx(sum(own for _, own in apart))


def phrases_of(labelling):
    return [LATTICE.phrase(candidate) for candidate in labelling]


def sound(labelling):
    """The falls, and the ends of the accented phrases."""
    accented = [phrase for phrase in phrases_of(labelling) if phrase.nucleus]
    return {("fall", p.start + p.nucleus) for p in accented} | {("end", p.stop) for p in accented}


@pytest.mark.parametrize("seed", range(3))
def test_the_safest_labelling_has_the_fewest_expected_errors_and_the_text_breaks_ties(seed):
    scores, text = 3 * np.random.default_rng(seed).normal(size=(2, len(LATTICE)))
    every = list(labellings())
    sounds, chances = list(map(sound, every)), softmax([scores[one].sum() for one in every])
    risks = {own: chances @ [len(own ^ other) for other in sounds] for own in set(map(frozenset, sounds))}
    safest = min(risks, key=risks.get)
    expected = max((one for one in every if sound(one) == safest), key=lambda one: text[one].sum())
    assert audible.safest(LATTICE, LATTICE.posteriors(scores)[0], text).tolist() == expected


@pytest.mark.parametrize("seed", range(5))
def test_the_labellings_that_sound_or_fall_alike_are_those_found_by_brute_force(seed):
    every = list(labellings())
    said = every[np.random.default_rng(seed).integers(len(every))]

    def falls(labelling):
        return {mark for mark in sound(labelling) if mark[0] == "fall"}

    for alike, heard in ((audible.sounding_alike, sound), (audible.falling_alike, falls)):
        allowed = alike(LATTICE, phrases_of(said))
        assert [one for one in every if allowed[one].all()] == [one for one in every if heard(one) == heard(said)]


@pytest.mark.parametrize("rate", [0.1, 0.25])
def test_a_known_rate_of_unforeseen_accents_is_recovered(rate):
    rng, word = np.random.default_rng(0), Lattice.over(label("^ k a [ k a k a k a $"), [(0, 4)])
    count = 1000
    lattice = Lattice.joined([word] * count)
    nothing = np.zeros(len(lattice))
    text = TextPrior(nothing, np.where(lattice.nucleus == 0, 0, -50), nothing + np.log(1 / 4), nothing, nothing + 1)
    said = np.where(rng.random(count) < rate, rng.integers(0, 4, count), 0)
    audio = np.where(lattice.nucleus == np.repeat(said, 4), 0, -20)
    assert fit_deviation(lattice, text, audio, setting=0.08) == pytest.approx(rate, rel=0.3)
