"""The time and memory that commands take, for benchmarks."""

import os
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.report.results import table


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak of its largest process


def measure(commands: Sequence[Sequence[object]], log: Path) -> Cost:
    start, cpu, peak = time.monotonic(), 0.0, 0
    for command in commands:
        with log.open("ab") as file, subprocess.Popen(list(map(str, command)), stdout=file, stderr=file) as process:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        if status:
            raise InputError(f"{command[0]} failed; see {log}")
        cpu, peak = cpu + usage.ru_utime + usage.ru_stime, max(peak, usage.ru_maxrss)
    return Cost(time.monotonic() - start, cpu, peak / (1 << (20 if sys.platform == "darwin" else 10)))


def cost_table(costs: Mapping[str, Cost]) -> list[str]:
    """Ratios are to the first."""
    first = next(iter(costs.values()))
    rows = (
        [
            name,
            f"{cost.seconds:.1f}",
            f"{cost.seconds / first.seconds:.2f}",
            f"{cost.cpu_seconds:.1f}",
            f"{cost.cpu_seconds / first.cpu_seconds:.2f}",
            f"{cost.megabytes:.0f}",
        ]
        for name, cost in costs.items()
    )
    return table(["", "seconds", "ratio", "CPU seconds", "ratio", "peak MB"], rows)
