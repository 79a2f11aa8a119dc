"""Where a recipe keeps its settings and what it has learned."""

import re
import shlex
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats.corpus import as_id


class Folders(NamedTuple):
    """A step is told those that it needs. For one that is None, what is shipped stands in."""

    conf: Path | None = None
    data: Path | None = None
    aligner: Path | None = None  # the model's file
    ali: Path | None = None
    refined: Path | None = None
    accent: Path | None = None

    @staticmethod
    def of(recipe: Path) -> "Folders":
        """Those of the stages that have run."""

        def holding(name: str) -> Path | None:
            return (recipe / name).parent if (recipe / name).exists() else None

        aligner = recipe / "exp/aligner/model.npz"
        return Folders(
            conf=recipe / "conf",
            data=holding("data/train/spk2f0"),
            aligner=aligner if aligner.exists() else None,
            ali=holding("exp/ali/utterances"),
            refined=holding("exp/refined/refiner.npz"),
            accent=holding("exp/accent/model.npz"),
        )


def require_recipe(folder: Path) -> None:
    if not (folder / "run.sh").is_file():
        raise InputError(f"{folder} is not a recipe; give the folder that holds run.sh")


def setting(recipe: Path, name: str) -> str:
    """As the recipe's run.sh has it, if that is a plain word or a quoted one; otherwise empty."""
    script = (recipe / "run.sh").read_text(encoding="utf-8", errors="replace")
    found = re.search(rf"""(?m)^{name}=((?:'[^']*'|"[^"$`]*"|[^\s'"$~])+)(?!\S)""", script)
    return "".join(shlex.split(found[1])) if found else ""


def speaker_path(ali: Path, speaker: str) -> Path:
    return ali / "speakers" / f"{as_id(speaker)}.npz"
