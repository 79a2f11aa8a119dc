"""The time and memory that commands take, for benchmarks."""

import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.report.results import table

# A child's peak starts from the memory of its parent, so a small process stands between.
_LAUNCHER = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=sys.stderr, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float  # the peak memory of the largest process


def measure(commands: Sequence[Sequence[object]], log: Path) -> Cost:
    start, cpu, peak = time.monotonic(), 0.0, 0.0
    log.parent.mkdir(parents=True, exist_ok=True)
    for command in commands:
        with log.open("ab") as file:
            launch = [sys.executable, "-S", "-c", _LAUNCHER, *map(str, command)]
            done = subprocess.run(launch, stdout=subprocess.PIPE, stderr=file, check=False)
        if done.returncode:
            raise InputError(f"{command[0]} failed; see {log}")
        seconds, size = map(float, done.stdout.split())
        cpu, peak = cpu + seconds, max(peak, size)
    return Cost(time.monotonic() - start, cpu, peak / (1 << (20 if sys.platform == "darwin" else 10)))


def cost_table(costs: Mapping[str, Cost]) -> list[str]:
    """Return the lines of a table of costs, with each cost's ratio to the first."""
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
