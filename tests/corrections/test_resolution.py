"""Corrections through changes to a corpus, without running a recipe. The recordings are made-up sounds."""

import os
import shutil

import numpy as np
import pytest
import soundfile
import soxr

from inritsu.corrections.adoption import adopt_before_run
from inritsu.corrections.anchors import Anchors
from inritsu.corrections.history import History, Shown
from inritsu.corrections.resolution import resolve, withdraw
from inritsu.errors import InputError
from inritsu.formats.espnet import to_tokens
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir
from inritsu.languages import get_language
from inritsu.storage.files import write_lines
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import from_dictionary
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import read_records
from inritsu.workspace.settings import Settings

ANALYSE = Analyser.load()
RAIN, CAT = "雨が降る。", "猫が鳴く。"
A, B, C = "^ a [ m e g a # f u ] r u $", "^ a [ m e ] g a # f u [ r u $", "^ a [ m e g a f u r u $"


class Recipe:
    def __init__(self, path):
        self.path, self.notes = path, ""

    def sound(self, name, seed, seconds=1):
        soundfile.write(self.path / name, np.random.default_rng(seed).normal(0, 0.1, 16000 * seconds), 16000)
        return name

    def save(self, name, *lines):
        write_lines(self.path / "labels" / name, lines)

    def run(self, given=None, **utterances):
        """Import `id=(text, file, start, end)`, if any, and do stage 5. Gives the trusted labels by id."""
        rows = []
        for name, (text, file, *times) in utterances.items():
            seconds = times[1] - times[0] if times else soundfile.info(self.path / file).duration
            rows.append(DataRow(name, "s", Source(str(self.path / file), *times), text, seconds))
        if rows:
            write_data_dir(self.path / "data/train", rows)
        data = DataDir(self.path / "data/train")
        workspace = Workspace(self.path, Settings(labels=str(given or "")))
        found, anchors = resolve(workspace, ANALYSE, get_language("ja")), Anchors(read_records(workspace))
        self.notes = "\n".join([*found.adopted, *found.notes])
        lines = {key: " ".join(to_tokens(from_dictionary(ANALYSE(text).words))) for key, text in data.text.items()}
        History(workspace).record(Shown(anchors.anchor(key), line, False) for key, line in lines.items())
        return {key: " ".join(to_tokens(one.label)) if one.is_whole else "part" for key, one in found.trusted.items()}


@pytest.fixture
def recipe(tmp_path):
    recipe = Recipe(tmp_path)
    assert recipe.run(u1=(RAIN, recipe.sound("1.wav", 1)), u2=(CAT, recipe.sound("2.wav", 2))) == {}
    assert not (tmp_path / "corrections").exists()
    return recipe


@pytest.mark.parametrize("runs_between", [0, 1])
def test_a_correction_follows_its_audio_to_a_new_file_and_id(recipe, runs_between):
    recipe.save("labels.txt", f"u1 {A}")
    for _ in range(runs_between):
        recipe.run()
    (recipe.path / "1.wav").rename(recipe.path / "moved.wav")
    assert recipe.run(u1=(RAIN, recipe.sound("1.wav", 3)), u2=(RAIN, "moved.wav")) == {"u2": A}
    assert "u1 is now u2" in recipe.notes
    assert recipe.run() == {"u2": A}
    assert recipe.notes == ""


def test_a_download_from_before_the_ids_changed_finds_its_sentence(recipe):
    recipe.run(u1=(CAT, "2.wav"), u2=(RAIN, "1.wav"))
    recipe.save("labels.txt", f"u1 {A}")
    assert recipe.run() == {"u2": A}


def test_a_stretch_is_known_again_when_it_is_cut_a_little_differently(recipe):
    recipe.run(a=(RAIN, recipe.sound("take.wav", 4, 6), 1, 2), b=(RAIN, "take.wav", 2, 3))
    recipe.save("labels.txt", f"b {A}")
    cuts = {"a": (CAT, "take.wav", 0, 1), "b": (RAIN, "take.wav", 1, 2.1), "c": (RAIN, "take.wav", 2.1, 3.2)}
    assert recipe.run(**cuts) == {"c": A}


def test_corrections_outlast_the_joining_and_parting_of_clips(recipe):
    recipe.run(a=(RAIN, recipe.sound("take.wav", 4, 3), 0, 1), b=(RAIN, "take.wav", 1, 2))
    recipe.save("labels.txt", f"a {A}", f"b {B}")
    assert recipe.run(c=(RAIN * 2, "take.wav", 0, 2)) == {"c": f"{A[:-1]}_{B[1:]}"}
    recipe.save("labels.txt", f"c {C[:-1]}_{C[1:]}")
    assert recipe.run(a=(RAIN, "take.wav", 0, 1), b=(RAIN, "take.wav", 1, 2)) == {"a": "part", "b": "part"}


def test_a_converted_and_trimmed_copy_is_the_same_audio_and_another_take_is_not(recipe):
    recipe.save("labels.txt", f"u1 {A}")
    recipe.run()
    samples = soundfile.read(recipe.path / "1.wav")[0]
    soundfile.write(recipe.path / "1.flac", 0.4 * soxr.resample(np.pad(samples, (777, 0))[:-300], 16000, 22050), 22050)
    assert recipe.run(new=(RAIN, "1.flac")) == {"new": A}
    assert recipe.run(u1=(RAIN, recipe.sound("retake.wav", 5))) == {}
    assert "kept but not used" in recipe.notes
    assert recipe.run(u1=(RAIN, "1.wav")) == {"u1": A}


def test_a_file_that_is_here_twice_can_have_a_correction_for_each_id(recipe):
    recipe.run(u1=(RAIN, "1.wav"), u2=(RAIN, "1.wav"), u3=(RAIN, "1.wav"))
    recipe.save("labels.txt", f"u1 {A}", f"u2 {B}")
    assert recipe.run() == {"u1": A, "u2": B}


def test_the_correction_that_was_read_last_counts_whatever_the_times_and_names(recipe):
    recipe.save("z.txt", f"u1 {A}")
    recipe.run()
    recipe.save("a.txt", f"u1 {B}")
    os.utime(recipe.path / "labels/a.txt", (1, 1))
    assert recipe.run() == {"u1": B}
    shutil.move(recipe.path / "labels/z.txt", recipe.path / "labels/zz.txt")
    assert recipe.run() == {"u1": B}
    assert "is a copy" in recipe.notes
    for label in (C, B, C):
        recipe.save("a.txt", f"u1 {label}")
        assert recipe.run() == {"u1": label}
    assert "go back to a correction that had been replaced" in recipe.notes


def test_of_files_that_arrive_together_the_highest_number_counts(recipe):
    for name, label in (("labels (10).txt", C), ("labels (2).txt", B), ("labels.txt", A)):
        recipe.save(name, f"u1 {label}")
    assert recipe.run() == {"u1": C}
    assert "labels (10).txt, which counts" in recipe.notes
    assert recipe.run() == {"u1": C}


def test_a_replaced_file_loses_nothing_until_a_correction_is_withdrawn(recipe):
    recipe.save("labels.txt", f"u1 {A}")
    recipe.run()
    recipe.save("labels.txt", f"u2 {(other := '^ n e [ k o g a # n a ] k u $')}")
    assert recipe.run() == {"u1": A, "u2": other}
    assert "withdraw_corrections.py" in recipe.notes
    with pytest.raises(InputError, match='"u9" has no correction'):
        withdraw(Workspace(recipe.path), ["u1", "u9"])
    withdraw(Workspace(recipe.path), ["u2"])
    assert recipe.run() == {"u1": A}


def test_labels_of_the_option_are_bound_too_but_count_only_while_given(recipe):
    write_lines(given := recipe.path / "mine.txt", [f"u1 {A}", f"nobody {A}"])
    assert recipe.run(given) == {"u1": A}
    assert "for no utterance here, such as nobody" in recipe.notes
    assert recipe.run(given, u1=(CAT, "2.wav"), u2=("雪が降る。", "1.wav")) == {"u2": "part"}
    assert recipe.run() == {}


@pytest.mark.parametrize("renamed", [False, True])
def test_an_earlier_releases_choice_stands_and_is_bound_before_the_corpus_changes(recipe, renamed):
    shutil.rmtree(recipe.path / "exp")
    write_lines(recipe.path / "out/prosody.txt", [f"u1 {A}"])
    recipe.save("a.txt", f"u1 {A}")
    recipe.save("b.txt", f"u1 {B}")
    file = (recipe.path / "1.wav").rename(recipe.path / "new.wav" if renamed else recipe.path / "1.wav")
    assert "labels/a.txt, which counts" in adopt_before_run(Workspace(recipe.path))[0]
    assert recipe.run(u1=(CAT, recipe.sound("3.wav", 3, seconds=2)), u2=(RAIN, file)) == {"u2": A}


def test_a_faulty_label_is_not_kept(recipe):
    recipe.save("labels.txt", "u1 ^ x $")
    with pytest.raises(InputError, match=r"labels\.txt:1"):
        recipe.run()
    recipe.save("labels.txt")
    assert recipe.run() == {}


def test_a_copy_among_the_outputs_outlives_its_original(tmp_path):
    out = Outputs(tmp_path, "1")
    out.write_lines("durations.txt", ["a 1", "b 2"])
    for name in "ab":
        out.write_lines(f"textgrid/{name}.TextGrid", [name])
    copies = {"b copy.TextGrid", "b.TextGrid.bak", "b.orig", "c.TextGrid"}
    for name in copies:
        shutil.copy(tmp_path / "textgrid/b.TextGrid", tmp_path / "textgrid" / name)
    out.remove_stale("textgrid", {"a"})
    assert {path.name for path in (tmp_path / "textgrid").iterdir()} == {"a.TextGrid", *copies}
