"""Doing one step or task for a recipe: finding what is not yet in the cache, running jobs for that, writing tables."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from inritsu.errors import InputError
from inritsu.kaldi.archive import encoded_writer
from inritsu.kaldi.forks import showing_time
from inritsu.kaldi.tables import write_table
from inritsu.stages import installed
from inritsu.stages.digests import Digests
from inritsu.stages.failures import require_most
from inritsu.stages.jobs import Jobs as Jobs
from inritsu.stages.jobs import results_of
from inritsu.stages.work import Step, Task, Work
from inritsu.storage.files import counted, digest, replacing
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import StoredTier

_TABLES = "tables"  # the name of the result which says that a step's tables are written


class Executor:
    def __init__(self, workspace: Workspace, jobs: Jobs) -> None:
        require(0, workspace.data / "utt2spk")
        self._workspace, self._jobs = workspace, jobs
        self.models, self.records = Models(workspace), Records(workspace)
        self.digests = Digests(self.records)

    def close(self) -> None:
        self.records.decoded.remove()
        self.digests.file.save()

    def do(self, kind: type[Work], stage: int, afresh: bool) -> bool:
        """Do what is not yet done of one step or task, and return whether it applies to this recipe."""
        work = kind(self.models, self.records)
        if applies := work.applies:
            for tier in work.needs:
                require(tier.stage, tier.path(self._workspace))
            self.records.decoded.keeps = True
            afresh = afresh and work.place == "out"
            if isinstance(work, Step):
                self._do_step(work, installed.digest_up_to(stage), afresh)
            elif isinstance(work, Task):
                self._do_task(work, installed.digest_up_to(stage), afresh)
        elif isinstance(work, Step):  # its tables may be left from other settings
            for tier in _tables_of(work):
                tier.path(self._workspace).unlink(missing_ok=True)
        self.records.refresh()
        self.digests.refresh()
        return applies

    def _do_task(self, task: Task, code: str, afresh: bool) -> None:
        results, names, pending = results_of(task), set(), {}
        for group, keys in task.groups().items():
            inputs = task.inputs(group, keys, self.digests)
            names.add(name := "" if inputs is None else digest(code, group, inputs))
            if afresh or not name or results.get(name, task.products(group)) is None:
                pending[group] = name
        if pending:
            self._jobs.run(task, pending)
            if task.trains:
                self.models.forget_trained()
        results.keep_only(names)

    def _do_step(self, step: Step, code: str, afresh: bool) -> None:
        with showing_time(step.name):
            names, pending = self._plan(step, code, afresh)
        failures = self._jobs.run(step, pending) if pending else {}
        if 0 < len(pending) < len(names):
            kept = len(names) - len(pending)
            print(f"  {step.name}: {counted(len(pending), 'utterance')}; the other {kept:,} had not changed")

        results, paths = results_of(step), [tier.path(self._workspace) for tier in _tables_of(step)]
        written = f"{_TABLES}-{digest(names, failures)}"
        if pending or results.get(written, paths) is None:
            with showing_time(step.name):
                self._write_tables(step, names, failures)
            results.put(written, {}, paths)
        results.keep_only({written, *names.values()})
        if step.failed and step.stops_run:
            require_most(len(names) - len(failures), failures.values(), float(self._workspace.settings.max_left_out))

    def _plan(self, step: Step, code: str, afresh: bool) -> tuple[dict[str, str], dict[str, str]]:
        """Return the name of each record's result by key: of all that the step wants, and of those not yet done."""
        results, shared = results_of(step), digest(code, step.inputs(self.digests))
        names, pending = {}, {}
        for key in self.records.having(*step.needs):
            if step.wants(record := self.records[key]):
                tiers = self.digests.tiers(record, [*step.needs, *step.reads])
                names[key] = digest(shared, tiers, step.inputs_of(record, self.digests))
                if afresh or results.get(names[key], step.products(record)) is None:
                    pending[key] = names[key]
        return names, pending

    def _write_tables(self, step: Step, names: Mapping[str, str], failures: Mapping[str, str]) -> None:
        """Write a table for each tier that the step gives, from the cache, one record at a time."""
        reasons = dict(failures)
        with ExitStack() as stack:
            writers = {tier.name: _open_table(stack, tier, self._workspace) for tier in step.gives}
            for key, parts in _kept(step, {key: name for key, name in names.items() if key not in failures}):
                for name, row in parts.items():
                    if step.failed and name == step.failed.name:
                        reasons[key] = row.decode()
                    else:
                        writers[name](key, row)
        if step.failed:
            write_table(step.failed.path(self._workspace), reasons)
        for tier in _tables_of(step):  # the parts that the jobs of releases up to 0.3.0 wrote
            for part in tier.path(self._workspace).parent.glob(f"jobs/{Path(tier.file).stem}.[0-9]*"):
                part.unlink()


def require(stage: int, path: Path) -> None:
    if not path.exists():
        raise InputError(f"{path} is missing; stage {stage} writes it, so run ./run.sh --stage {stage}")


def _tables_of(step: Step) -> Sequence[StoredTier[Any]]:
    return [*step.gives, *filter(None, [step.failed])]


def _kept(step: Step, names: Mapping[str, str]) -> Iterator[tuple[str, dict[str, bytes]]]:
    results = results_of(step)
    for key, name in names.items():
        if (parts := results.get(name)) is None:
            raise InputError(f"{results.folder / name} went missing during the run; run again")
        yield key, parts


def _open_table(stack: ExitStack, tier: StoredTier[Any], workspace: Workspace) -> Any:
    """Return a function that writes a key and its encoded row into the tier's table."""
    if tier.is_archive:
        return stack.enter_context(encoded_writer(tier.path(workspace)))
    file = stack.enter_context(stack.enter_context(replacing(tier.path(workspace))).open("wb"))
    return lambda key, row: file.write(b"%s %s\n" % (key.encode(), row))
