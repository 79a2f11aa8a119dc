"""The settings and models that label a single sentence: the shipped ones, or those of a recipe."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.commands.create import require_recipe
from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.text.ja.frontend import Analyser
from inritsu.utterance import Transcript

T = TypeVar("T")
_READ = ("conf/*", "exp/accent/model.npz", "exp/aligner/model.npz", "exp/ali/utterances", "exp/refined/refiner.npz")


class Learned:
    def __init__(self, recipe: Path | None) -> None:
        self.recipe, self._conf = recipe, recipe and recipe / "conf"
        self._configs: dict[str, Any] = {}
        self._analyser = Analyser.load(self._conf)
        self.labeller = self._load_labeller()

    def config(self, kind: type[T], name: str) -> T:
        if name not in self._configs:
            self._configs[name] = load_config(kind, name, self._conf)
        return self._configs[name]

    def analyse(self, text: object) -> Transcript:
        if not isinstance(text, str):
            raise InputError(f"the text is {type(text).__name__}; pass what was said as a str")
        if not text.strip():
            raise InputError("the text is empty; write what was said")
        return self._analyser(text)

    def _load_labeller(self) -> labellers.Labeller | None:
        """None only if there is no recipe, or one that has had nothing to learn from."""
        if (recipe := self.recipe) is None:
            return None
        if (model := recipe / "exp" / "accent" / "model.npz").exists():
            return labellers.load(model, self.config(AccentConfig, "accent.conf"))
        names_labels = re.search(rb"(?m)^labels=(?!''|\"\")\S", (recipe / "run.sh").read_bytes())
        if names_labels or (recipe / "out" / "prosody.txt").exists() or any(recipe.glob("labels/*")):
            raise InputError(
                f"{model} is missing, and with it what the recipe learned about its speaker;"
                f" run {recipe / 'run.sh'} to learn that, or leave out the recipe"
            )
        return None


def learned_by(recipe: str | os.PathLike[str] | None) -> Learned:
    """It is kept for the next call, until the recipe's settings or models change."""
    if recipe is None:
        return _cached(None, ())
    folder = Path(recipe).absolute()
    require_recipe(folder)
    if (folder / "data/train/language").exists() and DataDir(folder / "data/train").language != "ja":
        raise InputError(f"{recipe} is not a recipe for Japanese, the only language that has accents; give one that is")
    files = sorted(path for pattern in _READ for path in folder.glob(pattern) if path.exists())
    return _cached(folder, tuple((path, path.stat().st_mtime_ns) for path in files))


@lru_cache(maxsize=4)
def _cached(recipe: Path | None, _versions: object) -> Learned:
    return Learned(recipe)


@contextmanager
def one_thread() -> Iterator[None]:
    """A sentence's matrices are too small for BLAS's threads to do anything but spin."""
    with _pools().limit(limits=1, user_api="blas"):
        yield


_pools = cache(ThreadpoolController)
