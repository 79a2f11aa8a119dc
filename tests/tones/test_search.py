"""The sums over tones and breaks against enumeration, and learning breaks."""

import itertools

import numpy as np
import pytest
from support import ROOT

from inritsu.languages import get_language
from inritsu.tones import breaks
from inritsu.tones.break_training import Example, adapted
from inritsu.tones.chain import link_posteriors
from inritsu.tones.labeller import junctures
from inritsu.utterance import Utterance

MANDARIN = get_language("zh")
STORED = ROOT / "tests/stored/mandarin-1"


def test_the_posteriors_of_a_chain_are_those_of_all_its_paths():
    random, sizes = np.random.default_rng(0), (2, 3, 1, 4, 2)
    links = [random.random(shape) for shape in itertools.pairwise(sizes)]
    sums = [np.zeros_like(link) for link in links]
    for path in itertools.product(*map(range, sizes)):
        pairs = list(itertools.pairwise(path))
        for total, pair in zip(sums, pairs, strict=True):
            total[pair] += np.prod([link[one] for link, one in zip(links, pairs, strict=True)])
    posteriors, log_total = link_posteriors(links)
    assert log_total == pytest.approx(np.log(sums[0].sum()))
    for found, total in zip(posteriors, sums, strict=True):
        assert found == pytest.approx(total / total.sum())


def test_the_expected_breaks_are_those_of_all_ways_to_break():
    random, count, longest = np.random.default_rng(1), 19, len(breaks.LENGTHS)
    scores, lengths = random.normal(size=count), random.normal(size=longest)
    free, forced = [0, 1, 2, 9, 16, 18], 17  # so that a unit may be longer than any that has a score
    total, at, by_length = 0.0, np.zeros(count), np.zeros(longest)
    for chosen in itertools.product([False, True], repeat=len(free)):
        cuts = sorted([*itertools.compress(free, chosen), forced])
        sizes = np.minimum(np.diff([-1, *cuts, count]), longest) - 1
        weight = np.exp(scores[cuts].sum() + lengths[sizes].sum())
        total += weight
        at[cuts] += weight
        by_length += weight * np.bincount(sizes, minlength=longest)
    places = np.arange(count)[None]
    found = breaks.expected(scores[None], lengths, np.isin(places, free), places == forced)
    assert found.log_total == pytest.approx(np.log(total))
    assert found.breaks[0] == pytest.approx(at / total)
    assert found.lengths == pytest.approx(by_length / total)


def features(text):
    return junctures(MANDARIN.predict(MANDARIN.front_end(None, None)(text)), None)


def examples_with_a_phrase_after_the_particle():
    texts = [f"{owner}的{thing}" for owner in ("老师", "学生", "医生", "经理") for thing in ("电脑", "汽车", "房间")]
    return [Example(features(text), [0, 0, 2, 0]) for text in texts]


def test_a_convention_is_learned_from_labels_and_holds_for_new_words():
    model, unseen = adapted(breaks.shipped(), examples_with_a_phrase_after_the_particle()), features("记者的手机")
    assert breaks.shipped().breaks(unseen, {}).levels.tolist() == [0, 0, 1, 0, 4]
    assert model.breaks(unseen, {}).levels.tolist() == [0, 0, 2, 0, 4]


def test_the_stored_formats_still_open():
    assert breaks.BreakModel.load(STORED / "model.npz").breaks(features("记者的手机"), {}).levels[2] == 2
    utterance = Utterance.from_json((STORED / "utterance.json").read_text(encoding="utf-8"))
    assert utterance.breaks == (0, 4)
    assert [mora.text for mora in utterance.morae] == ["ni2", "hao3"]
    assert len(utterance.confidences) == 2
