"""`inritsu init`: a new recipe, like those under egs/."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from inritsu.errors import InputError
from inritsu.storage.files import SHARE, write_lines

LINKS = ("steps", "utils")  # into the installation
_NOT_FOR_RECIPES = ("accent_text.conf",)


def require_unix() -> None:
    if not (hasattr(os, "fork") and hasattr(os, "symlink") and shutil.which("bash")):
        raise InputError(
            "a recipe needs bash and symbolic links, so on Windows install inritsu in WSL and run this there."
            " `inritsu label`, `inritsu predict` and the Python interface work without it"
        )


def create_recipe(folder: Path, settings: Mapping[str, Path | str | None], aligning: Sequence[str] = ()) -> None:
    """Write a recipe, whose folder appears whole or not at all.

    `settings` fill the @NAME@ fields of steps/template/, and `aligning` has lines for conf/align.conf.
    """
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} already has content; choose a new or empty folder")
    values = {name: str(v.absolute() if isinstance(v, Path) else v or "") for name, v in settings.items()}
    values["bin"] = str(Path(sys.executable).parent)
    folder = folder.resolve()
    draft = folder.with_name(f".{folder.name}.{os.getpid()}.tmp")
    try:
        for template in (SHARE / "steps" / "template").glob("*.sh"):
            text = template.read_text(encoding="utf-8").rstrip()
            write_lines(
                draft / template.name,
                [re.sub("@([A-Z_]+)@", lambda m: shlex.quote(values.get(m[1].lower(), "")), text)],
            )
        (draft / "run.sh").chmod(0o755)
        for path in (SHARE / "conf").iterdir():
            if path.is_file() and path.name not in _NOT_FOR_RECIPES:
                own = ["", *aligning] if aligning and path.name == "align.conf" else []
                write_lines(draft / "conf" / path.name, [*_commented_out(path), *own])
        for name in LINKS:
            (draft / name).symlink_to(SHARE / name)
        (draft / "local").mkdir()
        if folder.exists():  # a shell may be standing in it, so it is filled rather than replaced
            for path in draft.iterdir():
                path.rename(folder / path.name)
        else:
            draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _commented_out(defaults: Path) -> list[str]:
    """Comment out each setting of a file, so that a recipe shows them all but follows the defaults."""
    lines = defaults.read_text(encoding="utf-8").splitlines()  # those of the schedulers are copied as they are
    if not any(line.startswith("--") for line in lines):
        return lines
    note = "# Remove the # before a setting to change it."
    return [*lines[:1], note, *(f"#{line}" if line.startswith("--") else line for line in lines[1:])]
