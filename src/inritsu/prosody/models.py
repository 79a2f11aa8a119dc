"""Saving and loading the prosody model of either language."""

from pathlib import Path

from inritsu.prosody.ishikawa.model import JapaneseModel
from inritsu.prosody.lopez.model import SpanishModel
from inritsu.storage.models import load_model, save_model

Model = JapaneseModel | SpanishModel

_KIND, _VERSION = "prosody model", 1


def save(path: Path, model: Model, median: float) -> None:
    """`median` is the speaker's, in Hz: the models themselves work in octaves above it."""
    save_model(path, _KIND, _VERSION, {"language": model.language, "median": median}, model.to_arrays())


def load(path: Path) -> tuple[Model, float]:
    header, arrays = load_model(path, _KIND, _VERSION)
    return (JapaneseModel if header["language"] == "ja" else SpanishModel).from_arrays(arrays), header["median"]
