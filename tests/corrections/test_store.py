from concurrent.futures import ThreadPoolExecutor

import pytest
from support import ROOT

from inritsu.corrections.fingerprint import file_digest, sounds_like
from inritsu.corrections.items import Item
from inritsu.corrections.store import ACCENTS, Edit, Store
from inritsu.corrections.subjects import Subject
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source

SUBJECT = Subject("a", "雨\u2028\n", "0f", 0.0, 1.5)


def test_writers_at_once_lose_nothing_and_each_keeps_its_order(tmp_path):
    def write(field):
        for number in range(20):
            Store(tmp_path).append([Edit(SUBJECT, field, str(number))])

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, "abcd"))
    edits = Store(tmp_path).edits()
    for field in "abcd":
        assert [edit for edit in edits if edit.field == field] == [Edit(SUBJECT, field, str(i)) for i in range(20)]


@pytest.mark.parametrize(("line", "message"), [('{"version": 2}', "newer inritsu"), ('{"vers', "is damaged")])
def test_a_line_that_cannot_be_read_is_named(tmp_path, line, message):
    Store(tmp_path).append([Edit(SUBJECT, ACCENTS, None)])
    (tmp_path / "corrections/000002-00.jsonl").write_text(f"\n{line}\n")
    with pytest.raises(InputError, match=f"000002-00.jsonl:2.* {message}"):
        Store(tmp_path).edits()


def test_version_1_opens():
    first, withdrawal, *edited = Store(ROOT / "tests/stored/corrections-1").edits()
    imported = item = Item("u", "s", first.subject.text, Source("u.wav", 0.0, 1.0))
    for edit in edited:
        item = item.after(edit, imported)
    assert item == Item("u", "s", "雨が止む。", Source("u.wav", 0.1, 0.9), "dropped")
    assert (first.subject.id, first.field, first.source) == ("demo_011", ACCENTS, "labels/labels.txt")
    assert first.value.startswith("^ ")
    assert (withdrawal.subject, withdrawal.value) == (first.subject, None)


def test_version_1_still_knows_its_audio():
    subject = Store(ROOT / "tests/stored/corrections-1").edits()[0].subject
    recording = str(ROOT / "tests/stored/0.1.0/wav/demo_011.flac")
    assert file_digest(recording) == subject.recording
    assert sounds_like(subject.sketch, Source(recording))
