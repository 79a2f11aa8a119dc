"""Labels from text alone, with no audio."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

from inritsu.errors import InputError
from inritsu.findings import describe
from inritsu.text.unread import require_pronounced, unreadable
from inritsu.utterance import Utterance
from inritsu.workspace.loading import load
from inritsu.workspace.models import Models

if TYPE_CHECKING:
    from inritsu.accent.labellers import Labeller


def load_for_prediction(recipe: str | os.PathLike[str] | None, speaker: str = "", lang: str | None = None) -> Models:
    """Load the labeller with the other models, so that a fault in it is not blamed on a sentence."""
    models = load(lang, recipe)
    if speaker:
        models.require_speaker(speaker)
    _labeller(models, speaker)
    return models


def predicted(text: str, models: Models, speaker: str = "") -> Utterance:
    """Return the likeliest reading and prosody of a text, with what the recipe has learned of the speaker."""
    utterance = models.language.predict(models.analyse(text), _labeller(models, speaker))
    if unread := unreadable(utterance.words):
        raise InputError(describe(unread))
    require_pronounced(utterance.words)
    return utterance


def _labeller(models: Models, speaker: str) -> Labeller | None:
    return models.trained_labeller_of(speaker) if models.language.labeller == "accents" else None
