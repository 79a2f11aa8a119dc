"""Labels from text alone, with no audio."""

import os

from inritsu.errors import InputError
from inritsu.findings import describe
from inritsu.text.unread import unreadable
from inritsu.utterance import Utterance
from inritsu.workspace.loading import load
from inritsu.workspace.models import Models


def load_for_prediction(recipe: str | os.PathLike[str] | None, speaker: str = "") -> Models:
    """Load the labeller with the other models, so that a fault in it is not blamed on a sentence."""
    models = load(recipe=recipe)
    if models.language.labeller != "accents":
        raise InputError(f"{recipe} is not a recipe for Japanese, the only language that has accents; give one that is")
    if speaker:
        models.require_speaker(speaker)
    models.trained_labeller_of(speaker)
    return models


def predicted(text: str, models: Models, speaker: str = "") -> Utterance:
    """Return the likeliest reading and accents of a text, with what the recipe has learned of the speaker."""
    from inritsu.accent import labellers  # slow to import

    utterance = labellers.predict(models.analyse(text), speaker=models.trained_labeller_of(speaker))
    if unread := unreadable(utterance.words):
        raise InputError(describe(unread))
    return utterance
