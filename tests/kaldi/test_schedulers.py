"""The cluster runners, against stand-ins for the scheduler's commands and for the clock."""

import re
import subprocess
from dataclasses import replace
from types import SimpleNamespace

import pytest
from support import ROOT

from inritsu.kaldi import schedulers
from inritsu.kaldi.jobs import Submission
from inritsu.kaldi.progress import Display


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """A job runs as it is submitted, and its status file shows `late` seconds after. Time passes only in sleep."""
    cluster = SimpleNamespace(now=0.0, late=0.0, runs=True, queue="", hidden=[], submitted=[])

    def sleep(seconds):
        cluster.now += seconds
        while cluster.hidden and cluster.now >= cluster.late:
            cluster.hidden[-1].rename(cluster.hidden.pop().with_suffix(".status"))

    def ask(*command):
        if command[0] not in ("sbatch", "qsub"):
            return subprocess.CompletedProcess(command, 0, cluster.queue, "")
        cluster.submitted = list(command)
        if cluster.runs:
            subprocess.run(["env", "SLURM_ARRAY_TASK_ID=1", "SGE_TASK_ID=1", "bash", command[-1]], check=False)
        cluster.hidden = [path.rename(path.with_suffix(".hidden")) for path in tmp_path.glob("q/*/*.status")]
        return subprocess.CompletedProcess(command, 0, "7\n", "")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(schedulers, "time", SimpleNamespace(monotonic=lambda: cluster.now, sleep=sleep))
    monkeypatch.setattr(schedulers, "_ask", ask)
    return cluster


def succeeds(scheduler, *words):
    submission = Submission.parse(words)
    return not schedulers.run_on(scheduler, submission, Display([task.log for task in submission.tasks]))


@pytest.mark.parametrize("scheduler", [schedulers.SLURM, schedulers.SGE])
@pytest.mark.parametrize(("late", "least", "most"), [(10, 10, 15), (60, 60, 65), (1e9, 60, 90)])
def test_a_late_status_is_waited_for_and_then_the_log_is_trusted(cluster, scheduler, late, least, most):
    cluster.late = late
    assert succeeds(scheduler, "a.log", "true")
    assert least <= cluster.now <= most
    assert not succeeds(scheduler, "a.log", "false")


def test_a_task_that_never_ran_fails_and_at_once_if_slurm_says_so(cluster):
    cluster.runs, cluster.queue = False, "CANCELLED\nCOMPLETED\n"
    assert not succeeds(schedulers.SLURM, "a.log", "true")
    assert cluster.now < 10
    assert not succeeds(replace(schedulers.SLURM, state=lambda job: "gone"), "a.log", "true")


def test_an_option_may_be_joined_to_its_value(cluster, tmp_path):
    assert succeeds(schedulers.SLURM, "--mem=2G", "--num-threads=2", "a.log", "echo", "said")
    assert {"--mem=2G", "--cpus-per-task=2"} <= set(cluster.submitted)
    assert "\nsaid\n" in (tmp_path / "a.log").read_text()


@pytest.mark.parametrize("written_by", [ROOT, ROOT / "tests/stored/0.1.0"])
def test_queue_conf_is_read_unless_sge_conf_was_edited(cluster, tmp_path, written_by):
    (tmp_path / "conf").mkdir()
    (tmp_path / "conf/sge.conf").write_text(untouched := (written_by / "conf/sge.conf").read_text())
    (tmp_path / "conf/queue.conf").write_text("command qsub -cwd -q kaldi.q\n")
    assert succeeds(schedulers.SGE, "a.log", "true")
    assert cluster.submitted[:3] == ["qsub", "-q", "kaldi.q"]
    (tmp_path / "conf/sge.conf").write_text(f"{untouched}default queue=mine.q\n")
    assert succeeds(schedulers.SGE, "a.log", "true")
    assert "mine.q" in cluster.submitted


def test_sge_conf_has_what_queue_pl_needs():
    """There, a rule for any value must use $0, and the scheduler's output has a relative path."""
    config = ROOT / "conf/sge.conf"
    general = dict(re.findall(r"(?m)^option (\w+)=\*(.*)", config.read_text()))
    assert {"num_threads", "max_jobs_run", "mem"} <= set(general)
    assert all("$0" in rule for rule in general.values())
    assert schedulers.submit_command(config, {"num_threads": "2"})[-3:] == ["-pe", "smp", "2"]
    assert {"-cwd", "-pe"} & set(schedulers.submit_command(config, {"num_threads": "1"})) == {"-cwd"}
