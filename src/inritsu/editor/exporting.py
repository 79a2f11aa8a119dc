"""The editor's one button: it starts the program that brings out/ up to date, and says how that is going.

The program holds a lock for as long as it runs and leaves its exit status in a file, so any editor can follow it.
"""

import fcntl
import os
import subprocess
import threading
from typing import BinaryIO

from inritsu.editor.refusal import RefusalError
from inritsu.storage.files import SHARE
from inritsu.workspace.paths import Workspace

_UTTERANCES_PER_JOB, _MOST_JOBS = 500, 8
_LINES_SHOWN = 12
_WRAPPER = '"$@" < /dev/null; echo $? > "$0"'  # its own standard input is the lock


class Updater:
    def __init__(self, workspace: Workspace) -> None:
        self._recipe, self._lock = workspace.root, threading.Lock()
        self._log, self._running, self._exit = (workspace.review / f"update.{end}" for end in ("log", "lock", "exit"))
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, utterances: int, train_from: int | None) -> None:
        """Start an update, or with `train_from` a run from that stage. Either goes on if the editor is stopped."""
        jobs = min(1 + utterances // _UTTERANCES_PER_JOB, os.cpu_count() or 1, _MOST_JOBS)
        training = ["./run.sh", "--stage", str(train_from), "--stop-stage", "6"]
        command = ["bash", *(training if train_from else [str(SHARE / "steps/update.sh")]), "--nj", str(jobs)]
        with self._lock, self._running.open("a+b") as lock:
            if not self._take(lock):
                raise RefusalError("out/ is being updated already; wait for that to end")
            self._exit.unlink(missing_ok=True)
            with self._log.open("wb") as log:
                self._process = subprocess.Popen(
                    ["bash", "-c", _WRAPPER, str(self._exit.absolute()), *command],
                    cwd=self._recipe,
                    stdin=lock,
                    stdout=log,
                    stderr=log,
                    start_new_session=True,
                )

    def status(self) -> dict[str, str]:
        """Return the state of the last update, and the end of its log."""
        if not (self._running.exists() and self._log.exists()):
            return {"state": "", "log": ""}
        with self._lock, self._running.open("a+b") as lock:
            state = "running"
            if self._take(lock):
                state = "done" if self._exit.exists() and self._exit.read_text().strip() == "0" else "failed"
        lines = self._log.read_text(encoding="utf-8", errors="replace").splitlines()
        return {"state": state, "log": "\n".join(lines[-_LINES_SHOWN:])}

    def _take(self, lock: BinaryIO) -> bool:
        """Take the lock, and return False if an update has it."""
        has_ended = self._process is None or self._process.poll() is not None
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return False
        except OSError:  # some network file systems have no locks, and then only this editor's own update is known
            return has_ended
        return True
