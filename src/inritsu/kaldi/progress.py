"""Progress of long steps. A job writes it into its log, and whoever waits for the jobs adds it up and shows it."""

import os
import re
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TextIO, TypeVar

T = TypeVar("T")
_LINE = re.compile(rb"^progress: (\d+)/(\d+)$", re.MULTILINE)
_WRITE_EVERY, _PRINT_EVERY = 2.0, 8.0  # seconds; the second is for output that is not a terminal
_BAR = 30


def reported(items: Sequence[T]) -> Iterator[T]:
    """Yield the items. In a job, write a line of progress now and then if they take long."""
    last, wrote, is_job = time.monotonic(), False, "INRITSU_JOB" in os.environ
    for done, item in enumerate(items):
        if is_job and time.monotonic() - last > _WRITE_EVERY:
            last, wrote = time.monotonic(), True
            print(f"progress: {done}/{len(items)}", file=sys.stderr, flush=True)
        yield item
    if wrote:
        print(f"progress: {len(items)}/{len(items)}", file=sys.stderr, flush=True)


class Display:
    """A bar on a terminal, and an occasional line anywhere else. Short steps show nothing."""

    def __init__(self, logs: Sequence[Path], stream: TextIO | None = None) -> None:
        self._logs, self._stream = logs, stream or sys.stderr
        self._terminal = self._stream.isatty()
        self._started = self._shown = time.monotonic()

    def update(self, ended: Sequence[Path]) -> None:
        if time.monotonic() - self._shown < (_WRITE_EVERY if self._terminal else _PRINT_EVERY):
            return
        self._shown = time.monotonic()
        shares = [1.0 if log in ended else _share(log) for log in self._logs]
        share = min(sum(shares) / len(shares), 1.0 if len(ended) == len(shares) else 0.99)
        text = f"  {self._logs[0].name.partition('.')[0]}: {self._shown - self._started:.0f} s"
        # A job that is past its last item is doing work of unknown length.
        if ended or any(0 < one < 1 for one in shares):
            text += f", {share:.0%}" + (f" [{'#' * round(_BAR * share):{_BAR}}]" if self._terminal else "")
        print(f"\r{text}\033[K" if self._terminal else f"{text}\n", end="", file=self._stream, flush=True)

    def close(self) -> None:
        if self._terminal and self._shown > self._started:
            print("\r\033[K", end="", file=self._stream, flush=True)


def _share(log: Path) -> float:
    try:
        with log.open("rb") as file:
            file.seek(max(0, log.stat().st_size - 2000))
            done, total = _LINE.findall(file.read())[-1]
    except (OSError, IndexError):
        return 0.0
    return int(done) / int(total)
