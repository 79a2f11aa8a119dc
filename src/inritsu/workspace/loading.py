"""The models of a recipe, or the shipped one, kept from call to call."""

import os
from functools import lru_cache
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.datadir import DataDir
from inritsu.languages import DEFAULT, Language, get_language
from inritsu.recipe.folders import Folders, require_recipe, setting
from inritsu.workspace.models import Models

_READ = (
    "conf/*", "data/train/spk2f0", "exp/aligner/model.npz", "exp/ali/utterances", "exp/refined/refiner.npz",
    "exp/accent/model.npz", "exp/accent/accent.scp",
)  # fmt: skip


def load(
    lang: str | None = None,
    recipe: str | os.PathLike[str] | None = None,
    encoder: str | None = None,
    lexicon: Path | None = None,
) -> Models:
    """The same one again, until the recipe's settings or models change."""
    if recipe is None:
        language = get_language(lang or DEFAULT)
        if lexicon:
            language.require_lexicon(lexicon)
        return _cached(language, None, lexicon, encoder, lexicon and (lexicon.absolute(), lexicon.stat().st_mtime_ns))
    folder = Path(recipe).absolute()
    require_recipe(folder)
    data = DataDir(folder / "data" / "train")
    own = data.language if (data.path / "language").exists() else setting(folder, "lang") or DEFAULT
    if lang not in (None, own):
        raise InputError(f'{recipe} is a recipe for "{own}", not "{lang}"; give one that is, or leave out the language')
    if lexicon:
        get_language(own).require_lexicon(lexicon)
    elif name := setting(folder, "lexicon"):
        lexicon = folder / name
    files = [path for pattern in _READ for path in sorted(folder.glob(pattern))]
    versions = [(path, path.stat().st_mtime_ns) for path in [*files, lexicon] if path and path.exists()]
    return _cached(get_language(own), folder, lexicon, encoder, tuple(versions))


def load_for_accents(recipe: str | os.PathLike[str] | None, speaker: str = "") -> Models:
    """With the labeller loaded, so that a fault in that is not blamed on a sentence."""
    models = load(recipe=recipe)
    if not models.language.has_accents:
        raise InputError(f"{recipe} is not a recipe for Japanese, the only language that has accents; give one that is")
    if speaker:
        models.require_speaker(speaker)
    if models.folders.accent:
        models.labeller_of(speaker)
    return models


@lru_cache(maxsize=8)
def _cached(
    language: Language, recipe: Path | None, lexicon: Path | None, encoder: str | None, _versions: object
) -> Models:
    language.require_installed()
    if recipe is None:
        return Models(language, Folders(), lexicon, encoder).ready_for_text()
    folders = Folders.of(recipe)
    if encoder:  # the recipe's aligner and its adaptations may be of another model
        folders = folders._replace(aligner=None, ali=None, refined=None)
    if language.has_accents and folders.accent is None and _has_labels(recipe):
        raise InputError(
            f"{recipe / 'exp/accent/model.npz'} is missing, and with it what the recipe learned about its speaker;"
            f" run {recipe / 'run.sh'} to learn that, or leave out the recipe"
        )
    return Models(language, folders, lexicon, encoder).ready_for_text()


def _has_labels(recipe: Path) -> bool:
    signs = ("out/prosody.txt", "labels/*", "corrections/*.jsonl")
    return bool(setting(recipe, "labels")) or any(any(recipe.glob(pattern)) for pattern in signs)
