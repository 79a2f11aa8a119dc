"""Running jobs in this process and in forks of it, which start at once and share the models that it has loaded."""

import os
import signal
import sys
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import NoReturn, TextIO

from inritsu.kaldi import step
from inritsu.kaldi.jobs import report_failures, terminate
from inritsu.kaldi.progress import Display

_TICK = 0.5  # seconds between looks at the jobs' progress


def run_forked(work: Callable[[step.Job], None], logs: Sequence[Path]) -> None:
    """Do one job for each log: the first here, and the others in forks. Each job's standard error goes to its log."""
    logs[0].parent.mkdir(parents=True, exist_ok=True)
    running: dict[int, Path] = {}
    failed = []
    try:
        for number, log in enumerate(logs[1:], 2):
            sys.stdout.flush()
            if not (pid := os.fork()):
                _be_job(partial(work, step.Job(number, len(logs))), log)
            running[pid] = log
        with _logging_to(logs[0]) as terminal, _showing_progress(logs, terminal) as ended:
            work(step.Job(1, len(logs)))
            ended.append(logs[0])
            for pid in list(running):
                _, status = os.waitpid(pid, 0)
                ended.append(running.pop(pid))
                if status:
                    failed.append(ended[-1])
    finally:
        terminate(list(running))
    report_failures(failed, len(logs))


@contextmanager
def showing_time(name: str) -> Iterator[None]:
    """Show the time that a block of work is taking, under this name, if it takes long."""
    with _showing_progress([Path(name)], sys.stderr):
        yield


def _be_job(work: Callable[[], None], log: Path) -> NoReturn:
    """Do the work in a fork, which must never return into its parent's code."""
    status = 1
    try:
        with _logging_to(log):
            try:
                step.run(work)
            except SystemExit as ending:
                status = ending.code if isinstance(ending.code, int) else 1
                if isinstance(ending.code, str):
                    print(ending.code, file=sys.stderr)
            except Exception:
                traceback.print_exc()
        sys.stdout.flush()
    finally:
        os._exit(status)


@contextmanager
def _logging_to(log: Path) -> Iterator[TextIO]:
    """Send standard error to the log, also that of native code, and yield a stream to where it went before."""
    sys.stderr.flush()
    earlier, was_job = sys.stderr, "INRITSU_JOB" in os.environ
    with log.open("w", buffering=1, encoding="utf-8", errors="replace") as file, os.fdopen(os.dup(2), "w") as terminal:
        os.dup2(file.fileno(), 2)
        sys.stderr, os.environ["INRITSU_JOB"] = file, "1"
        try:
            yield terminal
        finally:
            os.dup2(terminal.fileno(), 2)
            sys.stderr = earlier
            if not was_job:
                del os.environ["INRITSU_JOB"]


@contextmanager
def _showing_progress(logs: Sequence[Path], terminal: TextIO) -> Iterator[list[Path]]:
    """Yield the list of the logs whose jobs have ended. A timer redraws, since a thread would make forking unsafe."""
    display, ended = Display(logs, terminal), list[Path]()
    earlier = signal.signal(signal.SIGALRM, lambda *_: display.update(ended))
    signal.setitimer(signal.ITIMER_REAL, _TICK, _TICK)
    try:
        yield ended
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)
        display.close()
