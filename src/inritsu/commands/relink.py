"""`inritsu relink`: point a recipe at this installation, after either of them has moved."""

import itertools
import re
import shlex
import shutil
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from inritsu.commands.create import LINKS
from inritsu.storage.files import SHARE, replacing
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import PATHS

_PATH_LINE = re.compile(r"(?m)^PATH=(.*):\$PWD/utils:\$PATH$")
_IMPORTER = "local/import_folder.py"


def relink(recipe: Path) -> Iterator[str]:
    """Mend the links and yield notes for the user. Whatever is replaced, other than a link, goes to .backup/N."""
    Workspace(recipe).require_script()
    script = (recipe / "run.sh").read_text(encoding="utf-8", errors="replace")

    @cache
    def backup() -> Path:
        return next(path for n in itertools.count(1) if not (path := recipe / ".backup" / str(n)).exists())

    def set_aside(name: str) -> str:
        (backup() / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.move(recipe / name, backup() / name)
        return f"note: the old {name} is now {backup() / name}"

    for name in _wanted_links(recipe, script):
        link = recipe / name
        if link.is_symlink() and link.resolve() == (SHARE / name).resolve():
            continue
        if link.exists() and not link.is_symlink():  # scp -r copies what a link points to
            yield set_aside(name)
        with replacing(link) as temporary:
            temporary.symlink_to(SHARE / name)
    path_sh, bin_folder = recipe / "path.sh", shlex.quote(str(Path(sys.executable).parent))
    old = (path_sh if path_sh.exists() else SHARE / "steps/template/path.sh").read_text("utf-8", "surrogateescape")
    line = _PATH_LINE.search(old)
    if not line:
        yield f"note: {path_sh} is your own, and was left alone; it must put {bin_folder} first in PATH"
    elif line[1] != bin_folder and not _is_of_this_checkout(line[1]):
        with replacing(path_sh) as temporary:
            temporary.write_text(old[: line.start(1)] + bin_folder + old[line.end(1) :], "utf-8", "surrogateescape")
            if path_sh.exists():
                yield set_aside("path.sh")
    yield from _missing_inputs(recipe)


def _wanted_links(recipe: Path, script: str) -> list[str]:
    """Return the names that should be links. local/ is one only in egs/ and in recipes of release 0.1.0."""
    local = recipe / "local"
    if local.is_symlink() and local.readlink().name == "local" and (_is_installed(local) or not local.exists()):
        return [*LINKS, "local"]
    return [*LINKS, *(["local" if not local.exists() else _IMPORTER] if _IMPORTER in script else [])]


def _is_installed(local: Path) -> bool:
    return (local.resolve().parent / "steps" / "start.sh").exists()


def _is_of_this_checkout(bin_folder: str) -> bool:
    """Whether path.sh finds the checkout's .venv through the link to steps/, as the recipes in egs/ do."""
    return bin_folder.startswith("$(cd -P steps/..") and (SHARE / ".venv").is_dir()


def _missing_inputs(recipe: Path) -> Iterator[str]:
    settings = Workspace.open(recipe).settings
    for name in PATHS:
        if (path := getattr(settings, name)) and not (recipe / path).exists():
            yield f"note: {path} is not here; correct the line {name}= in {recipe / 'run.sh'}"
