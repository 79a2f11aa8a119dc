"""Comparing what an update gives with what a run gives."""

import re
import shutil
import sys

from support import run

from inritsu.stages.runner import STAGES

WORKS = [work for stage in STAGES.values() for part in stage.parts.values() for work in part]
TRAINING = [work.name for work in WORKS if getattr(work, "trains", False)]


def outputs(recipe):
    """Every file in out/, with the recipe's own path taken out. The page holds a digest of that path."""
    files = (path for path in (recipe / "out").rglob("*") if path.is_file() and ".written" not in path.parts)
    own = bytes(recipe.resolve())
    return {
        str(path.relative_to(recipe)): re.sub(rb'"key":"\w+"|' + re.escape(own), b"", path.read_bytes())
        for path in files
    }


def work_done(recipe):
    """The steps that have run since this was last asked, which shows in their logs."""
    logs = list(recipe.glob("[de]*/*/log/*.log"))
    for log in logs:
        log.unlink()
    return {log.name.partition(".")[0] for log in logs}


def assert_update_is_a_run_with_the_same_models(recipe, **options):
    """The run starts from no cache and no tables, with the settings given anew, so it owes nothing to the update."""
    work_done(recipe)
    run("steps/update.sh", cwd=recipe)
    updated = outputs(recipe)
    assert work_done(recipe).isdisjoint(TRAINING)
    shutil.rmtree(recipe / "exp/cache")
    for table in ("data/train/analysis", "exp/ali/utterances", "exp/ali/verdicts", "exp/refined/utterances"):
        (recipe / table).unlink()
    settings = [f"{name}={value}" for name, value in options.items()]
    run(sys.executable, "-c", RUN_UNTRAINED, *settings, cwd=recipe)
    assert outputs(recipe) == updated


RUN_UNTRAINED = """
import sys
from inritsu.stages.runner import STAGES, Runner
from inritsu.stages.jobs import Jobs
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import Settings
with Runner(Workspace(settings=Settings.parse(sys.argv[1:])), Jobs(), train=False) as runner:
    for stage in STAGES:
        runner.run_stage(stage, afresh=True)
"""
