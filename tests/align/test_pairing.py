import numpy as np
import pytest

from inritsu.align.check import TranscriptCheck
from inritsu.align.pairing import Shift, find_mispaired, find_shifts, lengths_are_unrelated, shift_by_lengths
from inritsu.languages.japanese.phonology import JAPANESE
from inritsu.languages.shared_phones import IPA
from inritsu.text.ja import kana
from inritsu.text.lexicon import from_phones
from inritsu.utterance import Transcript, Word

SYLLABLES = list("カキクケコサシスセソタテトナニノマミモラリルレロ")


def strays(pairing, faults=(), misfit=3.0):
    """Recording i has the transcript of sentence pairing[i], and a fifth of its morae are misheard."""
    rng = np.random.default_rng(0)
    sentences = [rng.choice(SYLLABLES, 20) for _ in range(60)]
    heard = ["".join(np.where(rng.random(20) < 0.2, "ワ", sentence)) for sentence in sentences]
    checks = [TranscriptCheck(float(i == own), heard[i], (), faults, misfit) for i, own in enumerate(pairing)]
    written = {i: Transcript((Word("", kana.to_morae("".join(sentences[own]))),)) for i, own in enumerate(pairing)}
    return find_mispaired(JAPANESE, {i: one for i, one in written.items() if checks[i].suspect}, checks)


def test_a_missing_line_is_one_shift_from_where_it_is_missing():
    found = strays([*range(10), *range(11, 51)])
    assert found == {i: i + 1 for i in range(10, 49)} | {49: None}
    assert list(find_shifts(found)) == [Shift(10, 50, 1)]


def test_a_second_slip_is_a_second_shift():
    found = strays([*range(5), *range(4, 14), *range(13, 25)])
    assert list(find_shifts(found)) == [Shift(5, 15, -1), Shift(15, 27, -2)]


def test_two_that_are_swapped_are_no_shift():
    found = strays([0, 1, 7, 3, 4, 5, 6, 2])
    assert (found, list(find_shifts(found))) == ({2: 7, 7: 2}, [])


def test_noise_or_mumbling_excuses_a_transcript_that_fits_no_recording():
    assert strays([0, 55, 2]) == {1: None}
    assert strays([0, 55, 2], faults=("there is noise",)) == strays([0, 55, 2], misfit=1.0) == {}


@pytest.mark.parametrize("seed", range(5))
def test_lengths_alone_show_a_shift_and_a_shuffle_but_nothing_else(seed):
    rng = np.random.default_rng(seed)
    phones = rng.integers(20, 120, 61)
    seconds = 0.5 + 0.08 * phones[:60] * np.exp(rng.normal(0, 0.1, 60))
    assert (shift_by_lengths(phones[:60], seconds), lengths_are_unrelated(phones[:60], seconds)) == (None, False)
    shift = shift_by_lengths(np.delete(phones, 20), seconds)
    assert (abs(shift.start - 20) <= 2, shift.offset) == (True, 1)
    assert lengths_are_unrelated(rng.permutation(phones[:60]), seconds)


def test_a_shift_is_found_among_phones_with_a_quarter_misheard():
    rng, symbols = np.random.default_rng(0), sorted(IPA.vowels | set("ptkbdmnslf"))
    lines = [rng.choice(symbols, 30).tolist() for _ in range(9)]
    heard = [" ".join(rng.choice(symbols) if i % 4 == 0 else phone for i, phone in enumerate(line)) for line in lines]
    checks = [TranscriptCheck(0.0, one) for one in heard]
    transcripts = [from_phones(" ".join(line)) for line in lines]
    assert find_mispaired(IPA, dict(enumerate(transcripts)), checks) == {}
    assert find_mispaired(IPA, dict(enumerate(transcripts[1:])), checks) == {i: i + 1 for i in range(8)}
