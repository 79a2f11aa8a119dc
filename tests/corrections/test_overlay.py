"""Edits of transcripts, ends and keeping, in a data directory. The recordings are made-up sounds."""

import numpy as np
import pytest
import soundfile

from inritsu.corrections import imported as importing
from inritsu.corrections import overlay
from inritsu.corrections.anchors import Anchors
from inritsu.corrections.store import ENDS, STATUS, TEXT, Edit, Store
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir
from inritsu.kaldi.tables import write_table
from inritsu.record import DROPPED
from inritsu.signal.audio import read_audio
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import read_records

TABLES = ("text", "wav.scp", "segments", "utt2dur", "utt2spk", "utt2id")


def data(recipe):
    return DataDir(recipe / "data/train")


def apply_edits(recipe):
    return overlay.apply_edits(Workspace(recipe))


def undo_edits(recipe):
    overlay.lift_edits(Workspace(recipe))


def records(recipe):
    return read_records(Workspace(recipe))


def tables(recipe, folder="train"):
    return {name: path.read_text() for name in TABLES if (path := recipe / "data" / folder / name).exists()}


def imported(recipe, texts, segmented=False):
    sources = [Source(str(recipe / f"{n}.wav"), *((0.5, 1.5) if segmented else ())) for n in range(len(texts))]
    rows = zip(texts.items(), sources, strict=True)
    write_data_dir(data(recipe).path, [DataRow(name, "s", at, text, 2.0 - segmented) for (name, text), at in rows])
    anchors = Anchors(records(recipe))
    return [anchors.anchor(name) for name in texts]


@pytest.fixture
def recipe(tmp_path):
    for seed in range(3):
        soundfile.write(tmp_path / f"{seed}.wav", np.random.default_rng(seed).normal(0, 0.1, 32000), 16000)
    return tmp_path


@pytest.mark.parametrize("segmented", [False, True])
def test_edits_reach_the_tables_and_can_all_be_taken_out(recipe, segmented):
    a, b, c = imported(recipe, {"a": "one", "b": "two", "c": "three"}, segmented)
    before = tables(recipe)
    Store(Workspace(recipe)).append([Edit(a, TEXT, "won"), Edit(b, ENDS, "0.6 1.4"), Edit(c, STATUS, DROPPED)])
    assert apply_edits(recipe) == []
    assert data(recipe).text == {"a": "won", "b": "two", "c": "three"}
    assert [(one.status, one.is_vouched_for) for one in records(recipe).values()] == [
        ("", True),
        ("", False),
        (DROPPED, False),
    ]
    assert tables(recipe, "import") == before
    assert np.array_equal(read_audio(data(recipe).source("b")), soundfile.read(recipe / "1.wav")[0][9600:22400])
    assert data(recipe).duration["b"] == 0.8
    assert Anchors(records(recipe)).anchor("b")[2:5] == (b.recording, 0.6, 1.4)

    after, cut = tables(recipe), (recipe / "out/clips/b.wav").stat().st_mtime_ns
    apply_edits(recipe)
    assert (tables(recipe), (recipe / "out/clips/b.wav").stat().st_mtime_ns) == (after, cut)
    undo_edits(recipe)
    assert (tables(recipe), (recipe / "data/train/dropped").read_text()) == (before, "")
    assert not (recipe / "out/clips/b.wav").exists()


def test_edits_follow_their_audio_and_a_mend_yields_to_its_source(recipe):
    a, b, c = imported(recipe, {"a": "one", "b": "two", "c": "three"})
    Store(Workspace(recipe)).append([Edit(a, TEXT, "won"), Edit(b, TEXT, "too"), Edit(c, STATUS, DROPPED)])
    apply_edits(recipe)
    undo_edits(recipe)
    imported(recipe, {"x": "one", "y": "to"})
    lapsed, gone = apply_edits(recipe)
    assert data(recipe).text == {"x": "won", "y": "to"}
    assert lapsed.endswith("the source counts: y")
    assert gone.endswith(": c")


def test_a_transcript_that_the_user_rewrites_in_the_data_directory_stays(recipe):
    (a,) = imported(recipe, {"a": "one"})
    Store(Workspace(recipe)).append([Edit(a, TEXT, "won")])
    apply_edits(recipe)
    write_table(data(recipe).path / "text", {"a": "wan"})
    apply_edits(recipe)
    undo_edits(recipe)
    assert data(recipe).text == {"a": "wan"}


@pytest.mark.parametrize("survived", range(8))
def test_a_run_that_is_killed_between_two_tables_loses_nothing_that_was_imported(recipe, monkeypatch, survived):
    (a,) = imported(recipe, {"a": "one"})
    before, writes = tables(recipe), iter(range(survived))
    Store(Workspace(recipe)).append([Edit(a, TEXT, "won"), Edit(a, ENDS, "0.5 2.0")])
    apply_edits(recipe)
    Store(Workspace(recipe)).append([Edit(a, TEXT, "wan"), Edit(a, ENDS, None)])

    def dying(path, table):
        if next(writes, None) is None:
            raise KeyboardInterrupt
        write_table(path, table)

    with monkeypatch.context() as patch:
        patch.setattr(importing, "write_table", dying)
        with pytest.raises(KeyboardInterrupt):
            apply_edits(recipe)
    apply_edits(recipe)
    assert tables(recipe) == before | {"text": "a wan\n"}
    undo_edits(recipe)
    assert tables(recipe) == before
