"""Kaldi's job interface: `RUNNER [options] [JOB=1:N] LOG COMMAND...`, and running it on this machine."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from inritsu.errors import InputError

_ARRAY = re.compile(r"([A-Za-z_]\w*)=(\d+)(?::(\d+))?")
_OPERATOR = re.compile(r"\|\|?|&&|;|\d?>>?|<|\d?>&\d")
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


@dataclass(frozen=True)
class Task:
    log: Path
    command: str  # for bash


@dataclass(frozen=True)
class Submission:
    options: dict[str, str]  # {"mem": "2G"} for --mem 2G
    tasks: list[Task]

    @staticmethod
    def parse(argv: Sequence[str]) -> "Submission":
        words, options = list(argv), {}
        name, numbers = "", range(1)
        while len(words) > 1:
            if words[0].startswith("--"):
                option = words.pop(0)
                options[option[2:].replace("_", "-")] = words.pop(0)
            elif array := _ARRAY.fullmatch(words[0]):
                name, numbers = array[1], range(int(array[2]), int(array[3] or array[2]) + 1)
                if not numbers or numbers.start < 1:
                    raise InputError(f"{words[0]} is not a range of jobs; they count from 1, as in JOB=1:4")
                words.pop(0)
            else:
                break
        if len(words) < 2:
            raise InputError("expected [--option value]... [JOB=1:N] LOG COMMAND...")
        if len(numbers) > 1 and name not in words[0]:
            raise InputError(f"the jobs would share the log {words[0]}; put {name} in its name")
        tasks = []
        for number in numbers:
            log, *command = (word.replace(name, str(number)) if name else word for word in words)
            # As in Kaldi, an argument that is a shell operator acts as one. All others arrive as they are.
            tasks.append(Task(Path(log), " ".join(w if _OPERATOR.fullmatch(w) else shlex.quote(w) for w in command)))
        return Submission(options, tasks)

    def count(self, option: str, default: int) -> int:
        text = self.options.get(option, str(default))
        if not text.isdecimal() or int(text) < 1:
            raise InputError(f'--{option} is "{text}", but must be a whole number from 1')
        return int(text)


def run_locally(submission: Submission) -> list[Task]:
    """Run the tasks, by default as many at once as there are cores for, and return those that failed."""
    threads = submission.count("num-threads", 1)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    limit = submission.count("max-jobs-run", max(1, cores // threads))
    environment = os.environ | dict.fromkeys(_THREAD_VARIABLES, str(threads))
    waiting, failed = submission.tasks[::-1], []
    running: dict[subprocess.Popen[bytes], tuple[Task, float]] = {}
    try:
        while waiting or running:
            while waiting and len(running) < limit:
                task = waiting.pop()
                running[_start(task, environment)] = task, time.monotonic()
            time.sleep(0.005)
            for process in [process for process in running if process.poll() is not None]:
                task, started = running.pop(process)
                with task.log.open("a", encoding="utf-8") as log:
                    elapsed = time.monotonic() - started
                    log.write(f"# Ended (code {process.returncode}) at {time.ctime()}, elapsed time {elapsed:.1f} s\n")
                if process.returncode:
                    failed.append(task)
    finally:
        for process in running:
            with suppress(ProcessLookupError):
                process.send_signal(signal.SIGTERM)
    return failed


def _start(task: Task, environment: dict[str, str]) -> subprocess.Popen[bytes]:
    task.log.parent.mkdir(parents=True, exist_ok=True)
    task.log.write_text(f"# {task.command}\n# Started at {time.ctime()}\n#\n", encoding="utf-8")
    with task.log.open("ab") as log:
        command = ["bash", "-o", "pipefail", "-c", task.command]
        return subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment)


def report_failures(failed: Sequence[Task], total: int) -> None:
    """Raise an error that names the logs, after showing the causes that they give."""
    if not failed:
        return
    lines = (line for task in failed for line in task.log.read_text(encoding="utf-8", errors="replace").splitlines())
    for cause in dict.fromkeys(line for line in lines if line.startswith("error: ")):
        print(cause, file=sys.stderr)
    logs = sorted(str(task.log) for task in failed)
    raise InputError(f"{len(failed)} of {total} jobs failed; see {', '.join(logs)}")
