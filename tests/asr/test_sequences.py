"""Edit distances and stretches of speech, against brute force and their own promises."""

from functools import cache
from itertools import combinations_with_replacement, pairwise

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from inritsu.asr import vad
from inritsu.asr.edit_distance import divide, edit_distance

WORDS = st.text("abc", max_size=6)


@cache
def by_recursion(a, b):
    if not (a and b):
        return len(a + b)
    return min(by_recursion(a[1:], b) + 1, by_recursion(a, b[1:]) + 1, by_recursion(a[1:], b[1:]) + (a[0] != b[0]))


@given(WORDS, WORDS)
def test_edit_distance(a, b):
    assert edit_distance(a, b) == by_recursion(a, b)


@given(WORDS, st.lists(WORDS, min_size=1, max_size=3))
def test_no_other_division_is_cheaper(text, references):
    def total(edges):
        parts = (text[start:stop] for start, stop in pairwise(edges))
        return sum(map(by_recursion, parts, references))

    cuts = combinations_with_replacement(range(len(text) + 1), len(references) - 1)
    assert total(divide(text, references)) == min(total([0, *inner, len(text)]) for inner in cuts)


@given(st.lists(st.integers(8, 1500), min_size=1, max_size=8))
def test_stretches_hold_all_the_speech_once_and_none_is_too_long(runs):
    probabilities = np.repeat(np.arange(len(runs)) % 2, runs)
    spans = vad.stretches(probabilities, vad.BETWEEN_CLIPS, (0, len(probabilities) * vad.FRAME_SECONDS))
    spoken = (np.flatnonzero(probabilities) + 0.5) * vad.FRAME_SECONDS
    assert np.all(sum((start <= spoken) & (spoken < end) for start, end in spans) + 0 * spoken == 1)
    assert all(0 < end - start <= vad.LONGEST + 0.51 for start, end in spans)
