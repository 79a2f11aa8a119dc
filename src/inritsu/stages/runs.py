"""The ways in which a recipe goes through the runner: a run of run.sh, one step program, and an update."""

from collections.abc import Sequence

from inritsu.errors import InputError
from inritsu.stages import tracking
from inritsu.stages.changes import Changes
from inritsu.stages.jobs import Jobs
from inritsu.stages.runner import STAGES, Runner
from inritsu.stages.stamps import Stamps
from inritsu.stages.summary import list_failures, yield_of_corpus
from inritsu.storage.files import counted, some
from inritsu.workspace.paths import Workspace


def run(workspace: Workspace, stages: Sequence[int], jobs: Jobs, asked_for: int) -> None:
    """Run these stages, training first. The stage that --stage `asked_for` writes its outputs again in any case."""
    with Runner(workspace, jobs) as runner:
        changes = Changes(runner.records, runner.digests)
        for line in changes.of_corpus() if min(STAGES) in stages else ():
            print(f"  since the last run: {line}")
        for number in stages:
            tracking.begin_stage(workspace, number)
            print(f"stage {number}: {STAGES[number].title}", flush=True)
            runner.run_stage(number, afresh=number == asked_for)
            tracking.end_stage(workspace, number)
            if number == max(STAGES):
                _tell_of_labels(changes)


def run_part(name: str, workspace: Workspace, jobs: Jobs | None = None) -> None:
    """Do the part of a stage that one program in steps/ stands for."""
    with Runner(workspace, jobs or Jobs()) as runner:
        runner.run_part(name)


def update(workspace: Workspace, jobs: Jobs) -> None:
    """Bring out/ up to date with the user's edits, with the settings in force and the models that the recipe has."""
    stamps = Stamps(workspace)
    if unfinished := stamps.unfinished():
        raise InputError(f"stage {unfinished[0]} of the last run did not finish; run ./run.sh, or update with training")
    tracking.adopt_labels(workspace)
    with stamps.patching():
        tracking.lay_edits(workspace)
        with Runner(workspace, jobs, train=False) as runner:
            changes = Changes(runner.records, runner.digests)
            for number in STAGES:
                runner.run_stage(number)
            _tell_of_labels(changes)
    list_failures(workspace)
    print(*yield_of_corpus(workspace), sep="\n")


def _tell_of_labels(changes: Changes) -> None:
    if names := changes.of_labels():
        print(f"note: the labels changed in {counted(len(names), 'utterance')} that you did not touch: {some(names)}")
