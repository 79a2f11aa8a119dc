"""Kaldi's job interface, `RUNNER [options] [JOB=1:N] LOG COMMAND...`, and running it on this machine."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.progress import Display

_ARRAY = re.compile(r"([A-Za-z_]\w*)=(\d+)(?::(\d+))?")
_OPERATOR = re.compile(r"\|\|?|&&|;|\d?>>?|<|\d?>&\d")
_THREAD_VARIABLES = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_BARE_FLAGS = ("-V",)  # of qsub's options, which Kaldi's recipes also write into cmd.sh


@dataclass(frozen=True)
class ShellTask:
    log: Path
    command: str  # for bash

    def script(self, threads: int) -> str:
        """Return Bash for the task. Its log opens with the command, to paste, and closes with the time and status."""
        log = shlex.quote(str(self.log))
        return (
            f"export INRITSU_JOB=1 {' '.join(f'{name}={threads}' for name in _THREAD_VARIABLES)}\n"
            f"printf '# %s\\n' {shlex.quote(self.command)} \"Started on $HOSTNAME at $(date)\" > {log}\n"
            f"(set -o pipefail; {self.command}\n) >> {log} 2>&1 < /dev/null\n"
            "status=$?\n"
            f'echo "# Ended (code $status) at $(date), elapsed time $SECONDS seconds" >> {log}\n'
        )

    def logged_status(self) -> str | None:
        """Return the exit status with which the task's log closes, or None if the log has none."""
        text = self.log.read_text(encoding="utf-8", errors="replace") if self.log.exists() else ""
        return found[1] if (found := re.search(r"# Ended \(code (\d+)\) at .*\n\Z", text)) else None


@dataclass(frozen=True)
class Submission:
    options: dict[str, str]  # {"num_threads": "2"} for --num-threads 2
    flags: list[str]  # such as -q all.q, for the scheduler itself
    tasks: list[ShellTask]

    @staticmethod
    def parse(argv: Sequence[str]) -> "Submission":
        words, options, flags = list(argv), {}, list[str]()
        name, numbers = "", range(1)
        while len(words) > 1:
            if words[0].startswith("--"):
                option, joined, value = words.pop(0).partition("=")
                options[option[2:].replace("-", "_")] = value if joined else words.pop(0)
            elif words[0].startswith("-"):
                count = 1 if words[0] in _BARE_FLAGS else 3 if words[0] == "-pe" else 2
                flags, words = flags + words[:count], words[count:]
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
            tasks.append(
                ShellTask(Path(log), " ".join(w if _OPERATOR.fullmatch(w) else shlex.quote(w) for w in command))
            )
        return Submission(options, flags, tasks)

    def count(self, option: str, default: int) -> int:
        text = self.options.get(option, str(default))
        if not text.isdecimal() or int(text) < 1:
            raise InputError(f'--{option.replace("_", "-")} is "{text}", but must be a whole number from 1')
        return int(text)


def main(usage: str | None, run: Callable[[Submission, Display], list[ShellTask]]) -> NoReturn:
    """Be a job runner. `run` returns the tasks that failed, and stops all tasks if it is interrupted."""

    def submit() -> None:
        if len(sys.argv) < 3:
            sys.exit(usage)
        for ending in (signal.SIGTERM, signal.SIGHUP):
            signal.signal(ending, lambda number, _: sys.exit(128 + number))
        submission = Submission.parse(sys.argv[1:])
        for task in submission.tasks:
            task.log.parent.mkdir(parents=True, exist_ok=True)
            task.log.unlink(missing_ok=True)
        display = Display([task.log for task in submission.tasks])
        try:
            failed = run(submission, display)
        finally:
            display.close()
        report_failures([task.log for task in failed], len(submission.tasks))

    step.run(submit)


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_locally(submission: Submission, display: Display) -> list[ShellTask]:
    """Run the tasks on this machine, by default as many at once as it has cores for, and return those that failed."""
    threads = submission.count("num_threads", 1)
    limit = submission.count("max_jobs_run", max(1, cores() // threads))
    waiting, failed, ended = submission.tasks[::-1], [], []
    running: dict[subprocess.Popen[bytes], ShellTask] = {}
    try:
        while waiting or running:
            while waiting and len(running) < limit:
                task = waiting.pop()
                running[subprocess.Popen(["bash", "-c", f"{task.script(threads)}exit $status"])] = task
            time.sleep(0.005)
            for process in [process for process in running if process.poll() is not None]:
                task = running.pop(process)
                ended.append(task.log)
                if process.returncode:
                    failed.append(task)
            display.update(ended)
    finally:
        terminate([process.pid for process in running])
    return failed


def terminate(parents: list[int]) -> None:
    """End these processes and all that they started. They share our process group, so that killing a run kills them."""
    if not parents:
        return
    with suppress(OSError, subprocess.CalledProcessError):
        table = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "ppid="], text=True)
        pairs = [tuple(map(int, line.split())) for line in table.splitlines()]
        for parent in parents:  # the list grows as it is walked
            parents += [child for child, of in pairs if of == parent]
    for pid in parents:
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGTERM)


def report_failures(failed: Sequence[Path], total: int) -> None:
    """Raise an error that names the logs of failed jobs, if there are any, after showing the causes in them."""
    if not failed:
        return
    texts = (log.read_text(encoding="utf-8", errors="replace") for log in failed if log.exists())
    for cause in dict.fromkeys(line for text in texts for line in text.splitlines() if line.startswith("error: ")):
        print(cause, file=sys.stderr)
    logs = sorted(str(log.absolute()) for log in failed)
    raise InputError(f"{len(failed)} of {total} jobs failed; see {', '.join(logs)}")
