"""The pauses that a recipe's speaker would make, for `inritsu predict`."""

from collections.abc import Callable
from pathlib import Path

from inritsu.errors import InputError
from inritsu.modelling.prosody import MODEL
from inritsu.prosody import models
from inritsu.prosody.ishikawa.model import JapaneseModel
from inritsu.utterance import Utterance
from inritsu.workspace.paths import Workspace


def load_pauser(recipe: Path) -> Callable[[Utterance], Utterance]:
    """Return a function that adds the speaker's pauses between accent phrases, and keeps the existing pauses."""
    if not (path := Workspace(recipe).out / MODEL).is_file():
        raise InputError(f"{recipe} has not learned where its speaker pauses; run {recipe / 'run.sh'} --stage 7")
    model, _ = models.load(path)
    if not isinstance(model, JapaneseModel):
        raise InputError(f"{path} is not a model of Japanese; give a recipe that was made with --lang ja")
    return model.with_pauses
