from concurrent.futures import ThreadPoolExecutor

import pytest
from support import ROOT

from inritsu.corrections.anchors import Anchor
from inritsu.corrections.fingerprint import file_digest, sounds_like
from inritsu.corrections.store import ACCENTS, Edit, Store
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.record import Record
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
