from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT

from inritsu.corrections.anchors import Anchor
from inritsu.corrections.downloads import read_downloaded
from inritsu.corrections.fingerprint import file_digest, sounds_like
from inritsu.corrections.merging import merged
from inritsu.corrections.store import ACCENTS, Edit, Store
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.record import Record
from inritsu.utterance import Utterance
from inritsu.workspace.paths import Workspace

ANCHOR = Anchor("a", "雨\u2028\n", "0f", 0.0, 1.5)


def test_writers_at_once_lose_nothing_and_each_keeps_its_order(tmp_path):
    def write(field):
        for number in range(20):
            Store(Workspace(tmp_path)).append([Edit(ANCHOR, field, str(number))])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, "abcd"))
    edits = Store(Workspace(tmp_path)).edits()
    for field in "abcd":
        assert [edit for edit in edits if edit.field == field] == [Edit(ANCHOR, field, str(i)) for i in range(20)]


@pytest.mark.parametrize(("line", "message"), [('{"version": 3}', "newer inritsu"), ('{"vers', "is damaged")])
def test_a_line_that_cannot_be_read_is_named(tmp_path, line, message):
    Store(Workspace(tmp_path)).append([Edit(ANCHOR, ACCENTS, None)])
    (tmp_path / "corrections/000002-00.jsonl").write_text(f"\n{line}\n")
    with pytest.raises(InputError, match=f"000002-00.jsonl:2.* {message}"):
        Store(Workspace(tmp_path)).edits()


def test_version_1_opens():
    first, withdrawal, *edited = Store(Workspace(ROOT / "tests/stored/corrections-1")).edits()
    record = Record("u", "s", first.anchor.text, Source("u.wav", 0.0, 1.0))
    for edit in edited:
        record = edit.applied_to(record)
    assert record == Record("u", "s", "雨が止む。", Source("u.wav", 0.1, 0.9), "dropped")
    assert (first.anchor.id, first.field, first.source) == ("demo_011", ACCENTS, "labels/labels.txt")
    assert first.value.startswith("^ ")
    assert (withdrawal.anchor, withdrawal.value) == (first.anchor, None)


def test_version_1_still_knows_its_audio():
    anchor = Store(Workspace(ROOT / "tests/stored/corrections-1")).edits()[0].anchor
    recording = str(ROOT / "tests/stored/0.1.0/wav/demo_011.flac")
    assert file_digest(recording) == anchor.recording
    assert sounds_like(anchor.sketch, Source(recording))


def test_version_2_opens_and_each_edit_can_be_reversed():
    store = Store(Workspace(ROOT / "tests/stored/corrections-2"))
    marks, speaker, name, listed, undone, phones = store.edits()
    imported = record = Record("u", "s", marks.anchor.text, Source("u.wav", 0.0, 1.0))
    for edit in (marks, speaker, name, phones):
        record = edit.applied_to(record)
    assert record.marks[:2] == (("猫", ("ネ", "コ"), "12", True), ("が", ("ガ",), "0", False))
    assert (record.speaker, record.pronunciations[1]) == ("mei", ("zorp", "T AH0 M EY1 T OW2"))
    assert undone == listed.reversed(store.names()[3])
    for edit in (phones, name, speaker, marks):
        record = edit.reversed("").applied_to(record)
    assert record == imported


def test_a_download_of_version_2_and_an_utterance_of_format_4_open():
    (downloaded,) = read_downloaded(ROOT / "tests/stored/corrections-2/labels.txt")
    assert downloaded.marks == Store(Workspace(ROOT / "tests/stored/corrections-2")).edits()[0].value
    utterance = Utterance.from_json((ROOT / "tests/stored/utterances-4/utterance.json").read_text("utf-8"))
    assert [word.is_fixed for word in utterance.words] == [True, False]


TEXTS = st.lists(st.sampled_from(["雨", "猫", "が", " cat ", " rat ", "。"]), max_size=5).map("".join)


@settings(max_examples=200, deadline=None, derandomize=True)
@given(TEXTS, TEXTS, TEXTS, TEXTS)
def test_changes_on_either_side_of_a_fixed_stretch_are_both_kept(left, right, new_left, new_right):
    middle = "甲乙丙丁戊己庚辛壬癸子丑寅卯辰巳"  # longer than either side, so that it is what the texts are aligned by
    base, ours, theirs = left + middle + right, new_left + middle + right, left + middle + new_right
    assert merged(base, ours, theirs) == merged(base, theirs, ours) == new_left + middle + new_right
    assert merged(f"{base}山", f"{base}川", f"{base}海") is None
