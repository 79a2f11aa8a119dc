"""Ending inritsu's own programs on Ctrl-C with one line and no traceback, even while they are still importing."""

import os
import signal
import sys
from pathlib import Path
from typing import NoReturn

from inritsu.storage.files import SHARE

_PROGRAM_FOLDERS = ("steps", "utils", "local")
_INTERRUPTED = 130  # the status of a shell's command that Ctrl-C has ended


def guard_imports() -> None:
    """Handle Ctrl-C from now on if the running program is one of inritsu's. Any other program keeps its own ways."""
    program = Path(sys.argv[0] if sys.argv else "").resolve()
    is_ours = program.name == "inritsu" or any(program.is_relative_to(SHARE / name) for name in _PROGRAM_FOLDERS)
    if is_ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        try:
            signal.signal(signal.SIGINT, _stop_at_once)
        except ValueError:  # only the main thread may
            return


def end_guard() -> None:
    """Let Ctrl-C raise KeyboardInterrupt again, now that the program can catch it and clean up."""
    if signal.getsignal(signal.SIGINT) is _stop_at_once:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def announce() -> int:
    """Say that the program was interrupted, unless run.sh will say so, and return the status to exit with."""
    if "INRITSU_RUN" not in os.environ:
        print("interrupted", file=sys.stderr, flush=True)
    return _INTERRUPTED


def _stop_at_once(*_: object) -> NoReturn:
    """An exception would not do: an extension module that is loading turns it into an ImportError."""
    os._exit(announce())
