import os
import shutil
import signal
import subprocess
import sys
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, run

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.schedulers import submit_command
from inritsu.kaldi.tables import read_table

RUNNERS = [
    "run.py",
    pytest.param("slurm.py", marks=pytest.mark.skipif("SLURM_CONF" not in os.environ, reason="needs a running Slurm")),
    pytest.param(
        "sge.py", marks=pytest.mark.skipif("SGE_ROOT" not in os.environ, reason="needs a running Grid Engine")
    ),
]


def wait_for(condition, seconds=90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout.strip()
    return bool(state) and not state.startswith("Z")


@pytest.mark.parametrize("runner", RUNNERS)
def test_arguments_stay_text_and_a_failure_names_its_log(tmp_path, runner):
    folder = tmp_path / "it's $HOME 100% 録音"
    folder.mkdir()
    odd = "$(touch ran) `touch ran` 'a' \"b\" *"
    script = 'echo "$0" > out.JOB; [ JOB != 2 ]'
    done = run(
        ROOT / "utils" / runner,
        "--max-jobs-run",
        2,
        "JOB=1:3",
        "log/a.JOB.log",
        "sh",
        "-c",
        script,
        odd,
        ok=False,
        cwd=folder,
    )
    assert f"1 of 3 jobs failed; see {folder}/log/a.2.log" in done.stderr
    assert [(folder / f"out.{n}").read_text() for n in (1, 2, 3)] == [f"{odd}\n"] * 3
    first, *_, last = (folder / "log/a.3.log").read_text().splitlines()
    assert last.startswith("# Ended (code 0) at ")
    (folder / "out.3").unlink()
    run("bash", "-c", first.removeprefix("# "), cwd=folder)
    assert (folder / "out.3").exists()
    assert not (folder / "ran").exists()


@pytest.mark.parametrize("runner", RUNNERS)
def test_a_killed_task_fails_the_step(tmp_path, runner):
    done = run(
        ROOT / "utils" / runner,
        "JOB=1:2",
        "a.JOB.log",
        "sh",
        "-c",
        "[ JOB = 1 ] || kill -9 $PPID",
        ok=False,
        cwd=tmp_path,
    )
    assert "1 of 2 jobs failed" in done.stderr
    assert "a.2.log" in done.stderr


@pytest.mark.parametrize("runner", RUNNERS)
def test_an_interrupt_stops_the_jobs(tmp_path, runner):
    command = [sys.executable, ROOT / "utils" / runner, "a.log", "sh", "-c", "echo $$ > pid; exec sleep 300"]
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731 (a background shell ignores it)
    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=restore) as process:
        wait_for(lambda: (tmp_path / "pid").exists() and (tmp_path / "pid").read_text())
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130
    wait_for(lambda: not is_running((tmp_path / "pid").read_text().strip()))


@pytest.mark.skipif("SLURM_CONF" not in os.environ, reason="needs a running Slurm")
def test_a_cancelled_task_fails_the_step(tmp_path):
    cancel = f"{shutil.which('scancel')} $SLURM_JOB_ID; sleep 60"
    done = run(ROOT / "utils/slurm.py", "a.log", "sh", "-c", cancel, ok=False, cwd=tmp_path)
    assert f"see {tmp_path}/a.log" in done.stderr


def test_shell_operators_and_threads(tmp_path):
    run(
        ROOT / "utils/run.py",
        "--num-threads",
        2,
        "--mem",
        "2G",
        "a.log",
        "printenv",
        "OMP_NUM_THREADS",
        "|",
        "cat",
        ">",
        "out",
        cwd=tmp_path,
    )
    assert (tmp_path / "out").read_text() == "2\n"


@pytest.mark.parametrize(
    ("words", "message"), [(["JOB=1:2", "a.log"], "share the log"), (["JOB=0:1", "JOB.log"], "count from 1")]
)
def test_bad_submissions(tmp_path, words, message):
    assert message in run(ROOT / "utils/run.py", *words, "true", ok=False, cwd=tmp_path).stderr


def test_kaldis_configuration_syntax(tmp_path):
    config = tmp_path / "queue.conf"
    config.write_text(
        "command qsub -cwd\noption mem=* -l mem=$0,ram=$0\noption mem=0\ndefault gpu=0\noption gpu=0 -q all.q\n"
    )
    assert submit_command(config, {"mem": "2G"}) == ["qsub", "-cwd", "-q", "all.q", "-l", "mem=2G,ram=2G"]
    assert submit_command(config, {"mem": "0"}) == ["qsub", "-cwd", "-q", "all.q"]
    with pytest.raises(InputError, match="no rule for --gpu 1"):
        submit_command(config, {"gpu": "1"})


@given(st.sets(st.text(min_size=1, max_size=3)), st.integers(1, 9))
def test_shares_partition_the_keys_in_order(keys, total):
    assert [key for number in range(1, total + 1) for key in step.Job(number, total).share(keys)] == sorted(keys)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_crash_or_an_error_costs_one_utterance(tmp_path):
    def work(key):
        if key == "b":
            os.kill(os.getpid(), signal.SIGKILL)
        if key == "c":
            raise InputError("it is\nbad")
        return key.upper()

    assert dict(step.each("abcd", work, tmp_path / "failed", isolate=True)) == {"a": "A", "d": "D"}
    reasons = read_table(tmp_path / "failed")
    assert ("crashed" in reasons["b"], reasons["c"]) == (True, "it is bad")


def test_parse_options(tmp_path):
    (tmp_path / "c").write_text("nj=3 name=config\n")
    script = f'nj=1 name= dry_run=false usage=help; . {ROOT}/utils/parse_options.sh; echo "$nj|$name|$dry_run|$*"'

    def parsed(*words, ok=True):
        done = run("bash", "-euc", script, "x", *words, ok=ok)
        return (done.stdout + done.stderr).strip()

    assert parsed("--name", "$(a) b", "--config", tmp_path / "c", "--dry-run=true", "rest") == "3|$(a) b|true|rest"
    assert parsed("--help") == "help"
    assert "no option --jobs" in parsed("--jobs", 2, ok=False)
    assert "must be a number" in parsed("--nj", "many", ok=False)
