"""What stops a job, what it shows while it runs, and jobs that share a folder."""

import errno

import numpy as np
import pytest

from inritsu.kaldi import progress, step
from inritsu.storage.files import replacing
from inritsu.workspace.outputs import Outputs


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("isolate", [False, True])
def test_a_full_memory_or_disk_stops_the_job_and_blames_no_utterance(tmp_path, isolate):
    def fill_disk(key):
        raise OSError(errno.ENOSPC, "No space left on device", key)

    for work, message in [(lambda key: np.empty(1 << 60, np.uint8), "out of memory"), (fill_disk, "free some space")]:
        with pytest.raises(SystemExit, match=message):
            step.run(lambda work=work: list(step.each("ab", work, tmp_path / "failed", isolate)))
        assert not (tmp_path / "failed").exists()


@pytest.mark.parametrize(
    ("lines", "ended", "shown"),
    [(["3/4"], 0, ", 75%"), (["4/4"], 0, " s"), (["4/4", "2/4"], 0, ", 75%"), (["4/4", "4/4"], 1, ", 99%")],
)
def test_a_job_that_is_still_at_work_is_never_shown_as_done(tmp_path, monkeypatch, capsys, lines, ended, shown):
    monkeypatch.setattr(progress, "_PRINT_EVERY", -1)
    logs = [tmp_path / f"train.{i}.log" for i in range(len(lines))]
    for log, line in zip(logs, lines, strict=True):
        log.write_text(f"progress: {line}\n")
    progress.Display(logs).update(logs[:ended])
    assert capsys.readouterr().err.endswith(f"{shown}\n")


def test_gathering_examples_is_not_progress(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_WRITE_EVERY", -1)
    monkeypatch.setenv("INRITSU_JOB", "1")
    list(step.each("ab", str))
    assert capsys.readouterr().err == ""
    list(step.each("ab", str, tmp_path / "failed"))
    assert "progress: 1/2" in capsys.readouterr().err


def test_one_jobs_clean_up_spares_the_file_that_another_is_writing(tmp_path):
    Outputs(tmp_path, "1").write_lines("mono/a.lab", ["same"])
    Outputs(tmp_path, "1").write_lines("mono/.gone.lab", ["old"])
    with Outputs(tmp_path, "2").replacing("mono/a.lab") as temporary:
        temporary.write_text("same\n")
        Outputs(tmp_path, "1").remove_stale("mono", {"a"})
    assert list((tmp_path / "mono").iterdir()) == [tmp_path / "mono/a.lab"]


def test_two_writers_with_one_process_id_can_write_one_file(tmp_path):
    """As jobs on two hosts do, which both save the transforms of a speaker whom they share."""
    with replacing(tmp_path / "a") as first, replacing(tmp_path / "a") as second:
        first.write_text("same")
        second.write_text("same")
    assert (tmp_path / "a").read_text() == "same"
