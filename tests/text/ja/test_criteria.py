import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.formats.kana_labels import from_kana
from inritsu.text.ja.criteria import rephrase
from inritsu.utterance import Phrase, Utterance, from_dictionary, phrases_from_marks


def sentence(dictionary, labelled):
    """One word for each of the dictionary's phrases."""
    theirs = from_kana(dictionary)
    (word,) = theirs.words
    words = [word._replace(morae=word.morae[p.start : p.stop], fall=p.nucleus, joins=False) for p in theirs.phrases]
    return Utterance(tuple(words), from_kana(labelled).phrases)


@pytest.mark.parametrize(
    ("labelled", "separated", "combined"),
    [
        ("ネッキノヨ'オナ", "ネッキノ/ヨ'オナ", "ネッキノヨ'オナ"),
        ("ネッキノ/ヨ'オナ", "ネッキノ/ヨ'オナ", "ネッキノヨ'オナ"),
        ("ネッキノヨオ'ナ", "ネッキノヨオ'ナ", "ネッキノヨオ'ナ"),  # Open JTalk's nucleus is not the speaker's
        ("ネ'ッキノ/ヨ'オナ", "ネ'ッキノ/ヨ'オナ", "ネ'ッキノ/ヨ'オナ"),
        ("ネッキノ、ヨ'オナ", "ネッキノ、ヨ'オナ", "ネッキノ、ヨ'オナ"),
        ("ネッキノ？/ヨ'オナ", "ネッキノ？/ヨ'オナ", "ネッキノ？/ヨ'オナ"),
        ("ネッキノヨ'オナ？", "ネッキノ/ヨ'オナ？", "ネッキノヨ'オナ？"),
        ("ネッ/キノ/ヨ'オナ", "ネッ/キノ/ヨ'オナ", "ネッ/キノヨ'オナ"),
    ],
)
def test_the_papers_example(labelled, separated, combined):
    utterance = sentence("ネッキノ/ヨ'オナ", labelled)
    assert rephrase(utterance, "labelled") == utterance
    assert rephrase(utterance, "separated").phrases == from_kana(separated).phrases
    assert rephrase(utterance, "combined").phrases == from_kana(combined).phrases


def test_only_open_jtalks_type_0_and_type_1_separate():
    for dictionary in ("ネ'ッキノ/ヨ'オナ", "ネッキノ/ヨオ'ナ", "ネッキノヨ'オナ"):
        assert len(rephrase(sentence(dictionary, "ネッキノヨ'オナ"), "separated").phrases) == 1


def test_a_combined_phrase_is_as_doubtful_as_its_worse_half():
    utterance = from_kana("アイウエ").with_phrases(
        [Phrase(0, 2, 0, True, confidence=0.6), Phrase(2, 4, 1, confidence=0.9)]
    )
    assert rephrase(utterance, "combined").phrases == (Phrase(0, 4, 3, True, confidence=0.6),)


@given(*[st.sets(st.integers(1, 11))] * 2, st.sampled_from(["separated", "combined"]))
def test_no_nucleus_or_pause_moves(starts, nuclei, criterion):
    words = sentence("アイ/ウ'エ/オアイ/ウ'エ/オ/ア'イ", "アイウエオアイウエオアイ").words
    before = from_dictionary(words).with_phrases(phrases_from_marks(12, starts, nuclei, [4]))
    after = rephrase(before, criterion)
    falls = [[p.start + p.nucleus for p in one.phrases if p.nucleus] for one in (before, after)]
    assert falls[0] == falls[1]
    assert after.pauses == before.pauses
    assert [i for phrase in after.phrases for i in range(phrase.start, phrase.stop)] == list(range(12))
    assert rephrase(after, criterion) == after
