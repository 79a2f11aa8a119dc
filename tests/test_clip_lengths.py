from dataclasses import replace
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inritsu.corpus.clip_lengths import ClipConfig, divided, with_short_joined
from inritsu.corpus.clips import Plan, PlannedClip, Unmatched
from inritsu.errors import InputError
from inritsu.formats.script import Sentence
from inritsu.formats.text_only import plain_text
from inritsu.utterance import from_dictionary
from inritsu.workspace.loading import load

TEXT = "｜東京《とうきょう》では2024年に、「新しい橋」ができた。みんなが毎日そこを渡っている。"


def spoken(text, pauses):
    """Each phone lasts 0.1 s. `pauses` has the seconds before the words that are spelled so."""
    words, time = [], 0.3
    for word in load("ja").analyse(text).words:
        time += pauses.get(word.surface, 0)
        morae = []
        for mora in word.morae:
            phones = [one._replace(start=time + i / 10, end=time + (i + 1) / 10) for i, one in enumerate(mora.phones)]
            morae.append(mora._replace(phones=tuple(phones)))
            time = phones[-1].end
        words.append(word._replace(morae=tuple(morae)))
    return replace(from_dictionary(words), duration=time + 0.3)


def test_the_best_pause_is_taken_and_never_one_inside_a_phrase():
    utterance = spoken(TEXT, {"新しい": 0.3, "が": 0.5, "みんな": 0.1})
    first, second = divided(TEXT, utterance, longest=utterance.duration - 1, shortest=0)
    assert (first.text, second.text) == (TEXT[: TEXT.index("「")], TEXT[TEXT.index("「") :])
    assert first.end == pytest.approx(second.start, abs=0.011)


def test_sentences_are_parted_only_when_that_is_asked():
    utterance = spoken(TEXT, {"みんな": 1.0})
    assert len(divided(TEXT, utterance, 60, 0)) == 1
    first, second = divided(TEXT, utterance, 60, 0, by_sentence=True)
    assert (second.text[:3], second.start - first.end) == ("みんな", pytest.approx(0.5, abs=0.011))


@given(st.floats(3.5, 12), st.dictionaries(st.sampled_from(["新しい", "橋", "みんな", "毎日", "を"]), st.floats(0, 1)))
def test_parts_are_short_enough_and_keep_all_the_text_and_speech(longest, pauses):
    utterance = spoken(TEXT, pauses)
    parts = divided(TEXT, utterance, longest, 0)
    assert "".join(part.text for part in parts) == TEXT
    assert all(part.end - part.start <= longest for part in parts)
    assert all(before.end <= after.start for before, after in pairwise(parts))
    for part in parts:
        inside = [mora for mora in utterance.morae if part.start < (mora.start + mora.end) / 2 < part.end]
        assert len(inside) == len(spoken(part.text, {}).morae)


def test_a_phrase_that_is_too_long_is_refused():
    with pytest.raises(InputError, match="--longest"):
        divided(TEXT, spoken(TEXT, {}), 1, 0)


def test_a_short_clip_joins_a_neighbour_unless_that_is_far_or_other_speech_lies_between():
    spans = {"a": (0, 0.5), "b": (0.7, 3), "c": (5, 5.5), "d": (6.3, 9)}
    clips = [PlannedClip(Sentence("", f"{name}.", name), "take", "", *span) for name, span in spans.items()]
    found = with_short_joined(Plan(clips, [Unmatched("take", 5.6, 6.2, "", "")]), ClipConfig("auto", 1))
    assert [(clip.sentence.id, clip.sentence.text, clip.end) for clip in found] == [
        ("a+b", "a. b.", 3),
        ("c", "c.", 5.5),
        ("d", "d.", 9),
    ]


@pytest.mark.parametrize("settings", [("ten", 0), ("nan", 0), ("5", 6)])
def test_impossible_lengths_are_refused(settings):
    with pytest.raises(ValueError, match="--longest"):
        ClipConfig(*settings)


@pytest.mark.parametrize(
    "text", ["｜東京《とうきょう》の雨。", "{東京|とうきょう}の雨。", "[笑]東京(とうきょう)の雨。", "東京の雨。"]
)
def test_plain_text_has_no_ruby_or_tags(text):
    assert plain_text(text, spoken(text, {})) == "東京の雨。"
