"""The models of a recipe, or the shipped ones, kept from one call of the Python interface to the next."""

import os
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.tables import read_optional_table
from inritsu.languages import DEFAULT, get_language
from inritsu.storage.files import file_state
from inritsu.workspace.models import Models
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import Settings


def load(
    lang: str | None = None,
    recipe: str | os.PathLike[str] | None = None,
    encoder: str | None = None,
    lexicon: Path | None = None,
    asr: str = "none",
) -> Models:
    """Return the same models again, until the recipe's settings or models change. `asr` suggests wording."""
    workspace = None if recipe is None else Workspace.open(Path(recipe).absolute())
    settings = replace(workspace.settings if workspace else Settings(), lang=lang or DEFAULT, asr=asr)
    if workspace:
        analysed = read_optional_table(workspace.data / "language")
        settings = replace(settings, lang=analysed.get("language") or workspace.settings.lang or DEFAULT)
        if lang not in (None, settings.lang):
            raise InputError(
                f'{recipe} is a recipe for "{settings.lang}", not "{lang}"; give one that is, or leave out the language'
            )
    if lexicon:
        get_language(settings.lang).require_lexicon(lexicon)
        settings = replace(settings, lexicon=str(lexicon.absolute()))
    files = [*_model_files(workspace), workspace.root / settings.lexicon] if workspace else [Path(settings.lexicon)]
    states = tuple((path, file_state(path)) for path in files if path.is_file())
    return _cached(workspace and workspace.root, settings, encoder, states)


def _model_files(workspace: Workspace) -> list[Path]:
    return [
        *sorted(workspace.conf.glob("*")),
        *(workspace.data / name for name in ("spk2f0", "cmvn.scp")),
        workspace.aligner_model,
        workspace.ali / "utterances",  # which is written after the speakers' adaptations
        workspace.refiner,
        workspace.labeller(),
    ]


@lru_cache(maxsize=8)
def _cached(recipe: Path | None, settings: Settings, encoder: str | None, _states: object) -> Models:
    workspace = Workspace(recipe, settings) if recipe else None
    models = Models(workspace, settings, encoder)
    models.language.require_installed()
    if workspace and models.language.takes_labels and not workspace.labeller().exists() and _has_labels(workspace):
        raise InputError(
            f"{workspace.labeller()} is missing, and with it what the recipe learned about its speaker;"
            f" run {workspace.script} to learn that, or leave out the recipe"
        )
    return models.ready_for_text()


def _has_labels(workspace: Workspace) -> bool:
    signs = [workspace.out.glob("prosody.txt"), workspace.labels.glob("*"), workspace.corrections.glob("*.jsonl")]
    return bool(workspace.settings.labels) or any(map(any, signs))
