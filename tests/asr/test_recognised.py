"""The folder recognised/, and the work that leads to it."""

import json
import shutil

import pytest
from support import ROOT

from inritsu.asr.confidence import Evidence, shipped_confidence
from inritsu.corpus.clips import Plan
from inritsu.corpus.recognised import Original, Recognised, Search, fingerprint
from inritsu.corpus.recognition import coverage
from inritsu.corpus.recognition.plan import WHOLE, RecognitionPlan
from inritsu.errors import InputError
from inritsu.formats.corpus import find_recordings
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi.tables import write_table
from inritsu.workspace.cache import Results


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "take.wav").write_bytes(b"abcd")
    return shutil.copytree(ROOT / "tests/stored/recognised-1", tmp_path / "recognised")


def record(path, *texts, split=False):
    lines = [Original(name, 0, 1, text, Evidence(1, 1, 0)) for name, text in texts]
    return Search(path.stem, fingerprint(str(path)), split, "model", [WHOLE], lines, [])


def clips(folder):
    plan = coverage.with_recognised_clips(Plan([], []), find_recordings(folder.parent), Recognised(folder))
    return [(clip.sentence.id, clip.sentence.text, bool(clip.mark)) for clip in plan.said]


@pytest.mark.parametrize("version", [1, 2])
def test_each_format_opens_and_an_edited_line_is_no_longer_the_recognisers(folder, version):
    shutil.copytree(ROOT / f"tests/stored/recognised-{version}", folder, dirs_exist_ok=True)
    assert clips(folder) == [("take_0001", "雨が降る。", True), ("take_0002", "傘を差す。", False)]
    doubted, sure = (shipped_confidence()(line.evidence) for line in Recognised(folder).records[0].lines)
    assert doubted < 0.5 < sure


def test_edits_and_removals_outlast_later_additions_in_any_encoding(folder):
    (folder / "text.txt").write_text("take_0002 傘を差す。\r\n", "cp932")
    (more := folder.parent / "more.wav").write_bytes(b"efgh")
    for _ in range(2):  # as after a kill between the two files
        Recognised(folder).add([record(more, ("more_0001", "晴れた。"), split=True)])
    assert (folder / "text.txt").read_text("utf-8") == "take_0002 傘を差す。\nmore_0001 晴れた。\n"
    assert coverage.still_wanted(find_recordings(folder.parent)[1], [WHOLE], Recognised(folder), True, False) is None


def test_a_replaced_recording_is_wanted_again_and_its_old_lines_stay_as_comments(folder):
    (take := folder.parent / "take.wav").write_bytes(b"other")
    assert coverage.still_wanted(find_recordings(take)[0], [WHOLE], Recognised(folder), True, False).regions == [WHOLE]
    Recognised(folder).add([record(take, ("take_0001", "晴れた。"), split=True)])
    assert clips(folder) == [("take_0001", "晴れた。", True)]
    assert "傘を差す。" in (folder / "text.txt").read_text("utf-8")


@pytest.mark.parametrize(("line", "fault"), [("雨が降る。", "no clip is called"), ("take_0001 雪", "listed twice")])
def test_a_line_that_lost_or_repeats_its_id_is_named(folder, line, fault):
    with (folder / "text.txt").open("a", encoding="utf-8") as file:
        print(line, file=file)
    with pytest.raises(InputError, match=rf"text\.txt:4: .*{fault}"):
        clips(folder)


def test_only_what_a_list_lacks_is_taken_from_the_recogniser(tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.wav").write_text(name)
    Recognised(tmp_path / "r").add([record(tmp_path / f"{name}.wav", (name, "heard")) for name in "ab"])
    given, recordings = (
        [TranscriptLine("list:1", "a", "written"), TranscriptLine("list:2", "b", "", "alice")],
        find_recordings(tmp_path),
    )
    lines, marks = coverage.with_recognised_lines(recordings, given, tmp_path, Recognised(tmp_path / "r"), {})
    assert [line[1:5] for line in lines] == [
        ("a", "written", "", ""),
        ("b", "heard", "alice", ""),
        ("c", "", "", coverage.NO_SPEECH),
    ]
    assert list(marks) == ["b"]


def test_finished_work_is_not_done_again_and_a_failed_stretch_is(tmp_path):
    assert [Results(tmp_path).once("stretch", work) for work in (lambda: [1], lambda: [2])] == [[1], [1]]
    (take := tmp_path / "take.wav").write_bytes(b"abcd")
    (recording,) = find_recordings(take)
    wanted = coverage.still_wanted(recording, [WHOLE], Recognised(tmp_path), True, False)
    write_table(tmp_path / "wanted", {"take": json.dumps(wanted)})
    write_table(tmp_path / "speech", {"take": "[[0, 20], [21, 40]]"})
    Recognised(tmp_path).add(list(RecognitionPlan(tmp_path).records({"0000001": [[0, 20, "雨", [1, 1, 0]]]}, "model")))
    again = coverage.still_wanted(recording, [WHOLE], Recognised(tmp_path), True, False)
    assert (again.regions, again.numbered) == ([(21, 40)], 1)
