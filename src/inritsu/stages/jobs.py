"""The jobs of a step or a task. Each puts its results into the cache, whether it runs here or on a cluster."""

import json
import math
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from inritsu.kaldi.forks import run_forked
from inritsu.kaldi.jobs import cores
from inritsu.kaldi.progress import reported
from inritsu.kaldi.step import Job, each
from inritsu.kaldi.tables import read_table
from inritsu.stages.work import Step, Task, Work
from inritsu.storage.files import SHARE, digest, write_lines
from inritsu.workspace.cache import Parts, Results
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import Records
from inritsu.workspace.settings import Settings

LOCAL = "utils/run.py"  # the --cmd that asks for nothing but this machine, so that forks of the runner will do


@dataclass(frozen=True)
class Jobs:
    """How work is shared out: among at most `count` jobs, which the command `cmd` starts."""

    count: int = 1
    cmd: str = LOCAL

    def run(self, work: Work, pending: Mapping[str, str]) -> dict[str, str]:
        """Do the pending records or groups, each given with the name of its result. Returns the failures by key."""
        work.load()
        is_local = self.cmd == LOCAL or not work.on_cluster
        count = min(self.count, math.ceil(len(pending) / (work.records_per_job if isinstance(work, Step) else 1)))
        count = min(count, cores()) if is_local else count
        if isinstance(work, Task):
            work.threads = min(work.threads, self.count)

        folder = _log_folder(work)
        logs = [folder / f"{work.name}.{number}.log" for number in range(1, count + 1)]
        if is_local:
            run_forked(partial(do_job, work, pending), logs)
        else:
            self._submit(work, pending, count, folder)
        for line in (line for log in logs for line in log.read_text("utf-8", "replace").splitlines()):
            if line.startswith(("note: ", "warning: ")):
                print(line, file=sys.stderr if line.startswith("warning: ") else sys.stdout)
        tables = (_failed(work, Job(number, count)) for number in range(1, count + 1) if isinstance(work, Step))
        return {key: reason for table in tables for key, reason in read_table(table).items()}

    def _submit(self, work: Work, pending: Mapping[str, str], count: int, logs: Path) -> None:
        """Leave a request in the cache, and have the scheduler run steps/run_job.py on it."""
        workspace, threads = work.workspace, work.threads if isinstance(work, Task) else 1
        request = {"work": work.name, "settings": asdict(workspace.settings), "moved": workspace.moved}
        path = results_of(work).folder / "jobs" / "request.json"
        write_lines(path, [json.dumps(request | {"threads": threads, "pending": pending})])
        program = Path("steps") if Path("steps/run_job.py").exists() else SHARE / "steps"
        options = ["--num-threads", str(threads)] if threads > 1 else []
        job = [f"JOB=1:{count}", f"{logs}/{work.name}.JOB.log", f"{program}/run_job.py", "--job", f"JOB/{count}", path]
        sys.stdout.flush()
        if status := subprocess.run([*self.cmd.split(), *options, *map(str, job)], check=False).returncode:
            sys.exit(status)  # the job runner has said why


def do_requested_job(path: Path, job: Job, work_named: Callable[[str], type[Work]]) -> None:
    """Do one job of the request that `Jobs` left for a scheduler."""
    request = json.loads(path.read_bytes())
    workspace = Workspace(Path(), Settings(**request["settings"]), request["moved"])
    work = work_named(request["work"])(Models(workspace), Records(workspace))
    work.records.decoded.keeps = True
    if isinstance(work, Task):
        work.threads = request["threads"]
    work.load()
    do_job(work, request["pending"], job)


def do_job(work: Work, pending: Mapping[str, str], job: Job) -> None:
    results, share, work.job = results_of(work), job.share(pending), job.number
    if isinstance(work, Step):
        for key, parts in each(share, partial(_apply, work), _failed(work, job), work.isolate):
            results.put(pending[key], parts, work.products(work.records.bare[key]))
    elif isinstance(work, Task):
        groups = work.groups()
        for group in reported(share) if len(share) > 1 else share:
            work(group, groups[group])
            if pending[group]:
                results.put(pending[group], {}, work.products(group))


def results_of(work: Work) -> Results:
    """Return the work's folder in the cache. A step program that is given other folders has a folder of its own."""
    workspace, usual = work.workspace, replace(work.workspace, moved={})
    folders, usual_folders = ([one.data, getattr(one, work.place)] for one in (workspace, usual))
    return Results(workspace.cache / (work.name if folders == usual_folders else f"{work.name}-{digest(folders)[:8]}"))


def _log_folder(work: Work) -> Path:
    return getattr(work.workspace, "export" if work.place == "out" else work.place) / "log"


def _failed(work: Work, job: Job) -> Path:
    return job.output(results_of(work).folder / "failed")


def _apply(step: Step, key: str) -> Parts:
    """Run a step on one record, and encode the tiers that it gives."""
    stored = step.records[key]
    shown = _Only(stored.tiers, {tier.name for tier in (*step.needs, *step.reads)})
    record = step(replace(stored, tiers=shown))
    given = [*step.gives, *filter(None, [step.failed])]
    return {tier.name: tier.encode(record[tier]) for tier in given if tier in record}


class _Only(Mapping[str, Any]):
    """Some of a record's tiers, still read only when they are asked for."""

    def __init__(self, tiers: Mapping[str, Any], names: set[str]) -> None:
        self._tiers, self._names = tiers, names

    def __getitem__(self, name: str) -> Any:
        if name not in self._names:
            raise KeyError(name)
        return self._tiers[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names and name in self._tiers

    def __iter__(self) -> Iterator[str]:
        return (name for name in self._names if name in self._tiers)

    def __len__(self) -> int:
        return sum(1 for _ in self)
