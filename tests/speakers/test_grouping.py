import numpy as np
import pytest
from support import ROOT

from inritsu.corpus.voices import Request, as_clips, voices_among
from inritsu.errors import InputError
from inritsu.speakers.embedding import unit
from inritsu.speakers.grouping import Clips, group
from inritsu.speakers.naming import name_groups
from inritsu.speakers.profiles import SpeakerProfile, read_profiles
from inritsu.speakers.turns import Heard, changes
from inritsu_lab.training.recordings import sources

VOICES = unit(np.random.default_rng(0).standard_normal((6, 128)))


def clips_of(speakers):
    rng = np.random.default_rng(len(speakers))
    return Clips(unit(VOICES[speakers] + 0.05 * rng.standard_normal((len(speakers), 128))), np.full(len(speakers), 3.0))


@pytest.mark.parametrize("speakers", [[0], [0, 1], [0] * 30, [0, 1, 2] * 5, [0] * 200 + [1] * 3, [0, 1] * 1600])
def test_speakers_are_counted_and_numbered_as_they_first_talk(speakers):
    for count in (None, max(speakers) + 1):
        assert group(clips_of(speakers), count).tolist() == speakers


@pytest.mark.parametrize(("count", "found"), [(1, 1), (2, 2), (5, 5), (20, 9)])
def test_a_given_number_is_kept_to_as_far_as_there_are_clips(count, found):
    assert len(set(group(clips_of([0, 1, 2] * 3), count))) == found


def test_names_come_from_samples_then_from_the_corpus_and_are_otherwise_free_numbers():
    groups = [clips_of([number] * 4) for number in range(3)]
    samples, named = {"host": clips_of([2]), "absent": clips_of([4])}, {"speaker1": clips_of([0, 0])}
    assert name_groups(groups, samples, named, "wav") == ["speaker1", "speaker2", "host"]
    assert name_groups(groups[1:2], samples, named, "wav") == ["wav"]


def test_a_stray_clip_is_a_stranger_but_makes_no_second_speaker():
    clips = clips_of([0] * 6 + [1])
    profile = SpeakerProfile.of({}, clips)
    assert [profile.is_stranger(*clip) for clip in zip(*clips, strict=True)] == [False] * 6 + [True]
    assert (profile.voices, SpeakerProfile.of({}, clips_of([0, 1] * 6)).voices) == (1, 2)


@pytest.mark.parametrize(
    ("speakers", "voice", "fault"), [("0", "", "auto, or"), ("²", "", "auto, or"), ("", "x", "file")]
)
def test_a_bad_request_is_refused(speakers, voice, fault):
    with pytest.raises(InputError, match=fault):
        Request.parse(speakers, voice)


def test_real_speakers_are_told_apart_and_a_change_between_them_is_found(corpora):
    everyone = sources.measured_speakers(corpora, "test")
    said = [sources.samples_of(path) for name in ("jsut", "huizi99", "spanish") for path in everyone[name][:8]]
    heard = [Heard.of(samples) for samples in said]
    assert group(as_clips(heard)).tolist() == [0] * 8 + [1] * 8 + [2] * 8
    voices = voices_among(heard, None)
    assert not any(changes(one, voices) for one in heard)
    joined = Heard.of(np.concatenate([samples / samples.std() for samples in (said[0], said[16])]))
    assert changes(joined, voices) == pytest.approx([len(said[0]) / 16000], abs=0.8)


def test_profiles_of_format_1_are_read():
    alice = read_profiles(ROOT / "tests/stored/speakers-1/speakers")["alice"]
    assert [alice.is_stranger(np.array(voice), 3.0) for voice in ([0.6, 0.8], [0.8, -0.6])] == [False, True]
    assert SpeakerProfile.from_json(alice.to_json()) == alice
