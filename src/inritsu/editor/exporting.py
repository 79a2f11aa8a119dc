"""The editor's one button: it starts the program that brings out/ up to date, and says how that is going."""

import os
import subprocess
import threading

from inritsu.errors import InputError
from inritsu.storage.files import SHARE
from inritsu.workspace.paths import Workspace

_UTTERANCES_PER_JOB, _MOST_JOBS = 500, 8
_LINES_SHOWN = 12


class Updater:
    def __init__(self, workspace: Workspace) -> None:
        self._recipe, self._log, self._lock = workspace.root, workspace.review / "update.log", threading.Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, utterances: int, train_from: int | None) -> None:
        """Start an update, or with `train_from` a run from that stage. Either goes on if the editor is stopped."""
        jobs = min(1 + utterances // _UTTERANCES_PER_JOB, os.cpu_count() or 1, _MOST_JOBS)
        training = ["./run.sh", "--stage", str(train_from), "--stop-stage", "6"]
        command = ["bash", *(training if train_from else [str(SHARE / "steps/update.sh")]), "--nj", str(jobs)]
        with self._lock:
            if self._process and self._process.poll() is None:
                raise InputError("out/ is being updated already; wait for that to end")
            with self._log.open("wb") as log:
                self._process = subprocess.Popen(
                    command, cwd=self._recipe, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
                )

    def status(self) -> dict[str, str]:
        if self._process is None:
            return {"state": "", "log": ""}
        code, log = self._process.poll(), self._log
        lines = log.read_text(encoding="utf-8", errors="replace").splitlines() if log.exists() else []
        state = "running" if code is None else "failed" if code else "done"
        return {"state": state, "log": "\n".join(lines[-_LINES_SHOWN:])}
