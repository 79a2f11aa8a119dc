from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.align.long import scan as scanning
from inritsu.align.long.cuts import place_cuts
from inritsu.align.long.selection import in_script_order, last_takes, undisputed
from inritsu.align.long.spotting import Take
from inritsu.align.neural.shipped import SMALL, shipped_model
from inritsu.languages import get_language


def attempt(line, start, stop, gain=100.0, flaw=0.0):
    return Take(line, start, stop, gain, flaw, 0.0)


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 8), st.integers(1, 3), st.integers(1, 9)), max_size=8))
def test_the_chain_is_the_heaviest_by_brute_force(specs):
    takes = [attempt(line, 100 * start, 100 * (start + length), gain) for line, start, length, gain in specs]

    def is_chain(some):
        return all(a.line < b.line and a.stop <= b.start for a, b in pairwise(some))

    subsets = (some for size in range(len(takes) + 1) for some in combinations(sorted(takes), size))
    chain = in_script_order(takes)
    assert is_chain(chain)
    assert sum(one.gain for one in chain) == max(sum(one.gain for one in some) for some in filter(is_chain, subsets))


def test_the_last_good_try_counts_even_out_of_order_unless_the_line_is_short():
    first, second, third = attempt(0, 0, 100), attempt(1, 200, 300), attempt(2, 600, 700)
    again, fluffed, late = attempt(0, 800, 900), attempt(2, 1000, 1100, flaw=30), attempt(1, 1200, 1300)
    soon = attempt(1, 400, 500)
    takes = [first, second, third, again, fluffed, late, soon]
    assert last_takes(takes, [first, second, third], [True, False, True]) == [soon, third, again]


def test_a_line_cannot_claim_what_a_similar_one_explains_better():
    right, similar, twin = attempt(1, 0, 300, 400), attempt(2, 0, 300, 340), attempt(7, 0, 300, 400)
    assert undisputed([right, similar, twin]) == [right, twin]


def test_cuts_fall_in_silence_pass_a_word_that_runs_on_and_avoid_a_cough():
    speech = np.zeros(1000, bool)
    speech[100:200] = speech[215:400] = speech[600:800] = True
    decibels = np.where(speech, -20.0, -70.0)
    decibels[565:585] = -25
    posteriors = np.where(speech, -9.0, 0.0)[:, None]
    heard = scanning.Scan(posteriors, decibels, [], [], np.zeros((0, 2), int))
    cuts = place_cuts(heard, [attempt(0, 100, 200), attempt(1, 215, 360), attempt(2, 600, 700), attempt(3, 700, 800)])
    assert [(cut.start, cut.stop, cut.joined) for cut in cuts] == [
        (75, 207, False),
        (208, 425, False),
        (585, 700, False),
        (700, 825, True),
    ]


@pytest.mark.parametrize("length", [100, 16_000, 47_999, 48_000, 56_000, 70_003])
def test_a_scan_covers_each_frame_once_however_the_audio_arrives(length, monkeypatch):
    monkeypatch.setattr(scanning, "_BLOCK", 100)
    monkeypatch.setattr(scanning, "_CONTEXT", 50)
    samples = (np.random.default_rng(0).standard_normal(length) * np.linspace(0.1, 1, length)).astype(np.float32)
    whole, pieces = (
        scanning.scan(shipped_model(SMALL, get_language("ja").phonology), np.array_split(samples, count), length)
        for count in (1, 7)
    )
    power = samples[: length // 160 * 160].reshape(-1, 160).var(axis=1)
    np.testing.assert_allclose(pieces.decibels, 10 * np.log10(power), atol=1e-3)
    np.testing.assert_array_equal(pieces.log_posteriors, whole.log_posteriors)
