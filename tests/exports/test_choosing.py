"""Which utterances an export takes, and which of them it holds out."""

import math
import random
from dataclasses import replace

import pytest
from exporting import CONFIG, labelled_as, said
from hypothesis import given
from hypothesis import strategies as st
from support import label

from inritsu.errors import InputError
from inritsu.exports import conditions, coverage, validation
from inritsu.exports.candidates import Candidate
from inritsu.exports.conditions import Selection
from inritsu.exports.selection import Bound
from inritsu.exports.toolkits import toolkit_named
from inritsu.findings import KINDS, Finding, Kind
from inritsu.languages import get_language
from inritsu.record import KEPT, Record
from inritsu.storage.files import digest

SBV2 = toolkit_named("sbv2")(get_language("ja"), CONFIG)
SUSPECT, NOISY = Finding("suspect_transcript"), Finding("loud_noise")


def clip(name, sentence=None, speaker="s", seconds=3.0, findings=(), status="", **measures):
    record = Record(name, speaker, status=status, duration=seconds, tiers={"measures": measures, "findings": findings})
    return Candidate(record, seconds, digest(sentence or name), digest("sounds", sentence or name))


def copy_of(name):
    return Finding("duplicate", values={"of": name})


def ids(candidates):
    return {one.id for one in candidates}


@pytest.fixture(autouse=True)
def kinds_are_known(monkeypatch):
    for kind in ("duplicate", "other_speaker"):
        monkeypatch.setitem(KINDS, kind, KINDS.get(kind, Kind("remark", kind, kind)))


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"findings": [SUSPECT]}, "suspect transcript"),
        ({"findings": [NOISY]}, "damaged audio"),
        ({"findings": [Finding("other_speaker", values={"speaker": "s"})]}, "another speaker"),
        ({"findings": [copy_of("good")]}, "duplicate"),
        ({"seconds": 12}, "over 11.6 s long, which Style-Bert-VITS2 skips"),
        ({"seconds": 0.3}, "under 0.39 s long, which Style-Bert-VITS2 skips"),
    ],
)
def test_the_default_leaves_a_fault_out_unless_the_user_kept_the_clip(fault, cause):
    selection = Selection([clip("good"), clip("faulty", **fault), clip("kept", status=KEPT, **fault)])
    conditions.apply_defaults(selection, SBV2)
    assert ids(selection.chosen) == {"good", "kept"}
    assert selection.left_out["faulty"].cause == cause


def test_a_copy_stands_in_for_a_first_that_is_left_out():
    selection = Selection([clip("a", findings=[SUSPECT]), *(clip(name, findings=[copy_of("a")]) for name in "bc")])
    conditions.apply_defaults(selection, SBV2)
    assert ids(selection.chosen) == {"b"}
    assert str(selection.left_out["c"]) == "duplicate: it is a copy of b"


def test_losing_most_of_the_speech_is_said_with_the_option():
    def advice(suspect):
        selection = Selection([clip(str(i), findings=[SUSPECT] * (i < suspect)) for i in range(10)])
        before = replace(selection)
        conditions.apply_defaults(selection, SBV2)
        return conditions.advice_on_defaults(before, selection)

    assert advice(5) == ""
    assert "6 of 10 utterances (suspect transcript). To change that, give --all" in advice(6)
    with pytest.raises(InputError, match=r"all of the 10 utterances would be left out \(suspect transcript\).*--all"):
        advice(10)


def test_options_bind_what_the_user_kept_too_and_name_what_goes_wrong():
    def chosen(*bounds, speakers=()):
        clips = [clip("a", snr=10, status=KEPT), clip("b", snr=30), clip("c", speaker="t", snr=40), clip("d", snr=None)]
        conditions.apply_options(selection := Selection(clips), speakers, bounds, SBV2)
        return ids(selection.chosen)

    assert chosen(Bound("snr", least=20)) == {"b", "c"}
    assert chosen(Bound("snr", most=35), speakers=["s"]) == {"a", "b"}
    with pytest.raises(InputError, match=r"remaining 3 .* \(under --min snr=35\); their snr runs from 10 to 30"):
        chosen(Bound("snr", least=35), speakers=["s"])
    with pytest.raises(InputError, match='measure "SNR"; choose from duration, snr'):
        chosen(Bound("SNR", least=1))
    with pytest.raises(InputError, match='speaker "u"; choose from s, t'):
        chosen(speakers=["u"])


corpora = st.lists(st.tuples(st.sampled_from("abc"), st.integers(0, 40)), min_size=1, max_size=60)


def corpus_of(rows):
    return [clip(f"u{i}", f"sentence {number}", speaker) for i, (speaker, number) in enumerate(rows)]


@given(corpora, st.none() | st.integers(1, 70))
def test_validation_shares_no_sentence_and_leaves_every_speaker_some_training(rows, count):
    clips = corpus_of(rows)
    held = validation.hold_out(clips, count, {})
    training = [one for one in clips if one not in held]
    assert {one.sentence for one in held}.isdisjoint(one.sentence for one in training)
    assert {one.speaker for one in training} == {one.speaker for one in clips}
    assert ids(validation.hold_out(clips[::-1], count, {})) == ids(held)


@pytest.mark.parametrize(("count", "size"), [(0, 0), (1, 3), (3, 3), (10, 10)])
def test_validation_has_the_size_asked_for_and_every_speaker(count, size):
    clips = [
        clip(f"{speaker}{i}", speaker=speaker) for speaker, n in {"a": 200, "b": 9, "c": 2}.items() for i in range(n)
    ]
    held = validation.hold_out(clips, count, {})
    assert len(held) == size
    assert {one.speaker for one in held} == (set("abc") if count else set())


@pytest.mark.parametrize("count", [None, 6])
def test_validation_stays_as_the_corpus_grows_and_transcripts_are_mended(count, tmp_path):
    clips = [clip(f"u{i}", speaker="ab"[i % 2]) for i in range(2000)]
    first = validation.hold_out(clips[:100], count, {})
    validation.HeldOut(tmp_path / "held.json", "").remember(first)
    earlier = validation.HeldOut(tmp_path / "held.json", "").earlier
    assert 2 <= len(first) <= 12
    assert ids(validation.hold_out(clips, count, earlier)) == ids(first)
    mended = [replace(one, sentence=digest("mended", one.id)) for one in clips]
    assert ids(validation.hold_out(mended, count, earlier)) == ids(first)
    newcomers = [clip("again", first[0].id, "a"), clip("c1", speaker="c"), clip("c2", speaker="c")]
    added = ids(validation.hold_out(clips + newcomers, count, earlier)) - ids(first)
    assert added in ({"again", "c1"}, {"again", "c2"})


def test_a_damaged_or_newer_file_of_validation_sets_is_named(tmp_path):
    for content, message in {"[]": "damaged; remove it", '{"version": 2}': "newer inritsu"}.items():
        (tmp_path / "held.json").write_text(content)
        with pytest.raises(InputError, match=message):
            validation.HeldOut(tmp_path / "held.json", "")


def test_other_spellings_of_a_sentence_are_the_same_sentence():
    toolkit = toolkit_named("kaldi")(get_language("en"), CONFIG)
    texts = ["I have 2 cats.", "i have two cats", "I HAVE TWO CATS!", "It rains."]
    clips = [Candidate.of(said(text, "en"), toolkit) for text in texts]
    clips = [replace(one, record=replace(one.record, id=str(i))) for i, one in enumerate(clips)]
    assert ids(validation.hold_out(clips, 1, {"0": clips[0].sentence})) == {"0", "1", "2"}


def test_minutes_cover_more_than_any_of_many_random_choices():
    rng, weights = random.Random(0), [1 / rank for rank in range(1, 401)]
    lengths = [rng.randint(2, 8) for _ in range(300)]
    sounds = {clip(str(i), seconds=n): set(rng.choices(range(400), weights, k=5 * n)) for i, n in enumerate(lengths)}

    def covered(clips):
        return len(set().union(*(sounds[one] for one in clips)))

    chosen = coverage.cover(sounds, 100)
    assert 98 < sum(one.seconds for one in chosen) <= 100
    by_chance = (validation.within(rng.sample(list(sounds), len(sounds)), 100) for _ in range(50))
    assert covered(chosen) > 1.1 * max(map(covered, by_chance))


def test_minutes_prefer_a_new_accent_type_and_among_equals_the_better_clip():
    flat, falling = (coverage.sounds_of(labelled_as(label(tokens))) for tokens in ("^ a [ m e $", "^ a ] m e $"))
    sounds = {
        clip("doubtful", doubt=2, snr=40): flat,
        clip("noisy", doubt=0, snr=10): flat,
        clip("best", doubt=0, snr=40): flat,
    }
    assert ids(coverage.cover(sounds, 3)) == {"best"}
    assert ids(coverage.cover(sounds | {clip("falling", doubt=2, snr=10): falling}, 6)) == {"best", "falling"}
    assert ids(coverage.cover(sounds, math.inf)) == ids(sounds)
