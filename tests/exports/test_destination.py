"""An export's folder is replaced whole, and never at the cost of what the user put there."""

import shutil
import sys
from pathlib import Path

import pytest
from support import ROOT, run

from inritsu.errors import InputError
from inritsu.exports import mend_paths
from inritsu.exports.destination import drafting, require_replaceable
from inritsu.exports.validation import HeldOut


def write(folder, **files):
    with drafting(folder) as draft:
        for name, content in files.items():
            (draft / name).write_text(content)


def contents(folder):
    return {path.name: path.read_text() for path in folder.glob("[!.]*")}


@pytest.fixture
def folder(tmp_path):
    write(tmp_path / "voice", a="1", b="2")
    return tmp_path / "voice"


def test_an_export_replaces_the_last_one_whole(folder):
    (folder / ".DS_Store").touch()
    write(folder, a="3")
    assert contents(folder) == {"a": "3"}
    assert list(folder.parent.iterdir()) == [folder]


@pytest.mark.parametrize("failing", range(3))
def test_an_interruption_at_any_point_leaves_the_last_export(folder, monkeypatch, failing):
    calls, rename = iter(range(1, 9)), Path.rename

    def interrupted(path, target):
        if next(calls) == failing:
            raise KeyboardInterrupt
        return rename(path, target)

    def export():
        with drafting(folder) as draft:
            (draft / "a").write_text("3")
            if not failing:
                raise KeyboardInterrupt

    monkeypatch.setattr(Path, "rename", interrupted)
    with pytest.raises(KeyboardInterrupt):
        export()
    assert contents(folder) == {"a": "1", "b": "2"}
    assert list(folder.parent.iterdir()) == [folder]


def test_what_a_killed_export_left_is_cleared_and_a_live_one_is_respected(folder):
    dying = "with drafting(Path(sys.argv[1])) as draft: (draft / 'half').touch(); os._exit(0)"
    imports = "import os, sys; from pathlib import Path; from inritsu.exports.destination import drafting"
    run(sys.executable, "-c", f"{imports}\n{dying}", folder)
    assert contents(folder) == {"a": "1", "b": "2"}
    with drafting(folder) as draft:
        (draft / "a").write_text("3")
        with pytest.raises(InputError, match="another export is writing"):
            write(folder, c="4")
    assert contents(folder) == {"a": "3"}
    assert list(folder.parent.iterdir()) == [folder]


@pytest.mark.parametrize(("name", "message"), [("notes", r"no export wrote \(notes\)"), ("a", r"changed .* \(a\)")])
def test_a_file_that_the_user_added_or_edited_is_never_replaced(folder, name, message):
    (folder / name).write_text("mine")
    with pytest.raises(InputError, match=message):
        write(folder, a="3")
    assert (folder / name).read_text() == "mine"
    with pytest.raises(InputError, match="is a file"):
        require_replaceable(folder / name)


def test_paths_are_mended_after_a_move_and_that_is_no_edit(tmp_path):
    old, new = tmp_path / "wavs/my voice", tmp_path / "a & \\1 声"
    lists = {"wav.scp": "k {}/wavs/a.wav\n", "metadata.csv": "audio_file|text\n{}/wavs/a.wav|See /the/wavs/ here\n"}
    write(old, **{name: form.format(old) for name, form in lists.items()})
    old.rename(new)
    run(sys.executable, "-I", shutil.copy(mend_paths.__file__, new))
    (new / "mend_paths.py").unlink()
    assert contents(new) == {name: form.format(new) for name, form in lists.items()}
    require_replaceable(new)


def test_an_export_and_validation_sets_of_format_1(tmp_path):
    stored = ROOT / "tests/stored/export-1"
    write(shutil.copytree(stored / "voice", tmp_path / "voice"), a="1")
    assert contents(tmp_path / "voice") == {"a": "1"}
    assert list(HeldOut(stored / "held_out.json", "--all").earlier) == ["demo_007"]
