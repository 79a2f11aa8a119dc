import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from support import ROOT

from inritsu.kaldi.archive import archive_writer
from inritsu.stages import installed, stamps
from inritsu.storage.files import write_lines
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import Settings

STAMPS = stamps.Stamps(Workspace())


def write_accents(jobs):
    """Each job's accents by key."""
    for name in ("boundary", "accent", "question"):
        parts = [Path(f"exp/accent/jobs/{name}.{number}.scp") for number in range(1, len(jobs) + 1)]
        for part, accents in zip(parts, jobs, strict=True):
            with archive_writer(part) as write:
                for key, marks in accents.items():
                    write(key, np.array(marks))
        Path(f"exp/accent/{name}.scp").write_text("".join(part.read_text() for part in parts))


def complete(*stages):
    for stage in stages:
        STAMPS.begin(stage)
        STAMPS.finish(stage)


@pytest.fixture
def package(tmp_path, monkeypatch):
    """An installation to upgrade, and as the current folder a recipe that has run every stage with it."""
    shutil.copytree(ROOT / "conf", tmp_path / "package/share/conf")
    monkeypatch.setattr(installed, "SHARE", tmp_path / "package/share")
    monkeypatch.setattr(installed, "PACKAGE", tmp_path / "package")
    write_lines(tmp_path / "package/accent/shipped/model.npz", ["old"])
    write_lines(tmp_path / "recipe/exp/voice/speakers", [])
    monkeypatch.chdir(tmp_path / "recipe")
    write_lines(Path("data/train/failed_import"), [])
    write_accents([{"a": [0, 1], "b": [1, 0]}])
    complete(*range(10))
    return tmp_path / "package"


@pytest.mark.parametrize(
    ("name", "stage"),
    [
        ("formats/transcripts.py", 0),
        ("corpus/importing.py", 0),
        ("signal/media.py", 0),
        ("share/conf/pitch.conf", 2),
        ("share/conf/phones/ja.txt", 3),
        ("share/conf/voice.conf", 8),
        ("align/shipped/new/model.onnx", 3),
        ("accent/shipped/model.npz", 5),
        ("text/ja/shipped/words.txt", 1),
        ("text/ja/rules/dates.py", 1),
        ("align/graph.py", 3),
        ("align/rendel/refine/svm.py", 4),
    ],
)
def test_an_upgrade_sends_a_run_back_to_the_first_stage_that_it_changes(package, name, stage):
    assert STAMPS.first_stale(9) is None
    write_lines(package / name, ["--new=1"])
    assert STAMPS.first_stale(9) == (
        stage,
        f"the installed inritsu has changed since stage {stage} ran",
    )


@pytest.mark.parametrize("name", ["readings.txt", "text.conf", "align.conf"])
@pytest.mark.parametrize("split", ["true", "false"])
def test_stage_0_reads_the_settings_of_text_and_alignment_only_with_split(package, name, split):
    write_lines(Path("data/train/failed_import"), [])
    own = stamps.Stamps(Workspace(settings=Settings(split=split)))
    own.begin(0)
    STAMPS.finish(0)
    write_lines(Path("conf", name), ["new"])
    assert (own.first_stale(1) is not None) == (split == "true")


def test_new_comments_in_the_defaults_change_nothing(package):
    path = package / "share/conf/align.conf"
    path.write_text(path.read_text().replace("# ", "  # reworded "))
    assert STAMPS.first_stale(9) is None


def test_what_numba_compiles_at_first_use_changes_nothing(package):
    write_lines(package / "hmm/__pycache__/search._forward_backward-109.py311.nbi", ["compiled"])
    assert STAMPS.first_stale(9) is None


def test_a_stamp_of_the_first_release_stands_for_that_releases_models(package):
    stamp = json.loads(Path("exp/stamps/5").read_text())
    Path("exp/stamps/5").write_text(json.dumps({k: v for k, v in stamp.items() if "shipped" not in k}))
    assert STAMPS.first_stale(6)[0] == 5


def test_the_voice_is_out_of_date_only_once_a_label_differs(package):
    write_lines(Path("conf/accent.conf"), ["--iterations=4"])
    write_accents([{"a": [0, 1]}, {"b": [1, 0]}])
    complete(5)
    assert list(STAMPS.outdated([8])) == []
    write_accents([{"a": [0, 1]}, {"b": [0, 0]}])
    assert list(STAMPS.outdated([7, 8])) == [
        "note: the voice is out of date, as an accent label has changed since stage 8 ran;"
        f" run {Path.cwd()}/run.sh --stage 8"
    ]
    assert (STAMPS.first_stale(8), STAMPS.first_stale(9)[0]) == (None, 8)


def test_every_file_of_defaults_belongs_to_a_stage():
    claimed = {
        name.split("/")[1]
        for names in [*stamps.INPUTS.values(), stamps._OF_SPLIT]
        for name in names
        if name.startswith("conf/")
    }
    of_no_stage = {"sge.conf", "slurm.conf"} | {f"{recipe.name}.conf" for recipe in (ROOT / "egs").iterdir()}
    assert {path.name for path in (ROOT / "conf").iterdir()} <= claimed | of_no_stage
