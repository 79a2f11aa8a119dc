"""What tests of whole recipes and programs share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
BIN = Path(sys.executable).parent


def run(*command, ok=True, env=None, **options):
    """Run a program as a user would, and check how it ended. No user should ever see a traceback."""
    environment = os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"} | (env or {})
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, env=environment, **options)
    assert (done.returncode == 0) == ok, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr, done.stdout + done.stderr
    return done


def copy_recipe(name, folder):
    """A copy of egs/NAME to run in, without what earlier runs left there."""
    recipe = folder / name
    leave = shutil.ignore_patterns("steps", "utils", "local", "corpus", "data", "exp", "out")
    shutil.copytree(ROOT / "egs" / name, recipe, ignore=leave)
    for link in ("steps", "utils", "local"):
        (recipe / link).symlink_to(ROOT / link)
    return recipe


def read_tsv(path):
    header, *rows = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


def read_ids(path):
    """The lines of a list such as out/prosody.txt, by id."""
    return dict(line.split(" ", 1) for line in path.read_text(encoding="utf-8").splitlines())
