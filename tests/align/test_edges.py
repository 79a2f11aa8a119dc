import numpy as np
import pytest

from inritsu.align.long.selection import run_together
from inritsu.align.long.spotting import Take
from inritsu.align.scoring import score_word_edges
from inritsu.align.trimming import trimmed
from inritsu.signal.audio import RATE
from inritsu.utterance import Mora, Phone, Word, from_dictionary


@pytest.mark.parametrize(("noise", "edges"), [(1e-4, [0.24, 0.5, 0.75]), (0.05, [0.2, 0.5, 0.8])])
def test_quiet_ends_go_to_the_silence_unless_noise_hides_them(noise, edges):
    rng = np.random.default_rng(0)
    samples = noise * rng.standard_normal(RATE)
    samples[round(0.24 * RATE) : round(0.75 * RATE)] += 0.1 * rng.standard_normal(round(0.51 * RATE))
    word = Word("see", (Mora("see", (Phone("S", 0.2, 0.5), Phone("IY1", 0.5, 0.8))),))
    phones = trimmed(from_dictionary([word], duration=1.0), samples).timed_phones()
    assert [phone.start for phone in phones[1:]] == pytest.approx(edges, abs=0.0051)


def test_a_phone_keeps_half_however_quiet():
    samples = np.append(np.zeros(RATE // 2), np.random.default_rng(0).standard_normal(RATE // 2))
    word = Word("fee", (Mora("fee", (Phone("F", 0.3, 0.5), Phone("IY1", 0.5, 0.9))),))
    assert trimmed(from_dictionary([word], duration=1.0), samples).morae[0].start == pytest.approx(0.4)


def test_only_neighbouring_lines_that_overlap_are_run_together():
    takes = [Take(*place, 1, 0, 0) for place in [(0, 0, 100), (1, 80, 200), (2, 198, 300), (7, 280, 400)]]
    assert run_together(takes) == [(takes[0], takes[1])]


def test_word_edges_are_paired_by_letters_and_a_missing_word_misses():
    reference = {"a": [Phone("it's", 0.1, 0.3), Phone("wet", 0.3, 0.6)]}
    score = score_word_edges(reference, {"a": [Phone("It’s", 0.11, 0.35)]})
    assert score == {"edges": 4, "unpaired": 2, "10ms": 25, "20ms": 25, "50ms": 50, "100ms": 50, "mae_ms": 30}
