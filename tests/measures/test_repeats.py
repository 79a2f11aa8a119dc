import numpy as np
import pytest
import soxr
from support import synthesized

from inritsu.corrections.fingerprint import subfingerprints
from inritsu.measures import repeats
from inritsu_lab.simulation.recordings import other_voice


@pytest.fixture(scope="module")
def said():
    return [synthesized(text) for text in ("今日は朝から雨が降っています。", "駅までの道を教えてください。")]


def duplicates(**clips):
    return repeats.find_duplicates(list(clips), {name: subfingerprints(one) for name, one in clips.items()})


def test_every_copy_is_named_after_the_first_but_another_take_is_no_copy(said):
    first, other = said
    converted = soxr.resample(soxr.resample(first / 30, 16000, 11025), 11025, 16000)
    found = duplicates(a=first, b=other, c=converted, d=converted[9001:-7003], take=other_voice(first, 0.1, 1.02))
    assert found == {"c": "a", "d": "a"}


def test_clips_that_share_only_an_end_are_no_copies(said):
    whole = np.concatenate(said)
    assert duplicates(a=whole[: len(whole) * 6 // 10], b=whole[len(whole) * 4 // 10 :]) == {}


def test_unrelated_clips_are_not_compared_pair_by_pair(monkeypatch):
    rng, compared, is_same = np.random.default_rng(0), [], repeats._is_same
    monkeypatch.setattr(repeats, "_is_same", lambda *pair: compared.append(1) or is_same(*pair))
    fingerprints = {str(number): rng.integers(1, 2**31, 300, np.int32) for number in range(500)}
    fingerprints["copy"] = fingerprints["7"][13:]
    assert repeats.find_duplicates(list(fingerprints), fingerprints) == {"copy": "7"}
    assert len(compared) < len(fingerprints)


def test_a_corpus_with_no_clips_has_no_copies():
    assert duplicates() == {}
