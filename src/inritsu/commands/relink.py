"""`inritsu relink`: point a recipe at this installation, after either of them has moved."""

import itertools
import re
import shlex
import shutil
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from inritsu.commands.create import LINKS, PATH_OPTIONS
from inritsu.recipe.folders import require_recipe, setting
from inritsu.storage.files import SHARE, replacing

_PATH_LINE = re.compile(r"(?m)^PATH=(.*):\$PWD/utils:\$PATH$")
_IMPORTER = "local/import_folder.py"


def relink(recipe: Path) -> Iterator[str]:
    """Yields what the user should know. Whatever is replaced, other than a link, goes to .backup/N first."""
    require_recipe(recipe)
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
    """local/ is a link only in egs/ and in recipes of release 0.1.0. If it has become a folder, that is the user's."""
    local = recipe / "local"
    if local.is_symlink() and local.readlink().name == "local" and (_is_installed(local) or not local.exists()):
        return [*LINKS, "local"]
    return [*LINKS, *(["local" if not local.exists() else _IMPORTER] if _IMPORTER in script else [])]


def _is_installed(local: Path) -> bool:
    return (local.resolve().parent / "steps" / "start.sh").exists()


def _is_of_this_checkout(bin_folder: str) -> bool:
    """The recipes in egs/ find the checkout's .venv through their link to steps/."""
    return bin_folder.startswith("$(cd -P steps/..") and (SHARE / ".venv").is_dir()


def _missing_inputs(recipe: Path) -> Iterator[str]:
    for name in PATH_OPTIONS:
        if (path := setting(recipe, name)) and not (recipe / path).exists():
            yield f"note: {path} is not here; correct the line {name}= in {recipe / 'run.sh'}"
