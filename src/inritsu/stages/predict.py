"""Labels from text alone, with no audio."""

import os

from inritsu.errors import InputError
from inritsu.findings import describe
from inritsu.text.unread import require_pronounced, unreadable
from inritsu.utterance import Utterance
from inritsu.workspace.loading import load
from inritsu.workspace.models import Models


def load_for_prediction(recipe: str | os.PathLike[str] | None, speaker: str = "", lang: str | None = None) -> Models:
    """Load the labeller with the other models, so that a fault in it is not blamed on a sentence."""
    models = load(lang, recipe)
    if speaker:
        models.require_speaker(speaker)
    models.learned_of(speaker)
    return models


def predicted(text: str, models: Models, speaker: str = "") -> Utterance:
    """Return the likeliest reading and prosody of a text, with what the recipe has learned of the speaker."""
    utterance = models.language.predict(models.analyse(text), models.learned_of(speaker))
    if unread := unreadable(utterance.words):
        raise InputError(describe(unread))
    require_pronounced(utterance.words)
    return utterance
