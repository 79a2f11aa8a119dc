"""Saving and loading the prosody model of either language."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.prosody.ishikawa.components import METHODS
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.model import JapaneseModel
from inritsu.prosody.ishikawa.pauses import PAUSERS
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.model import SOURCES, SpanishModel
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays

Model = JapaneseModel | SpanishModel

_KIND, _VERSION = "prosody model", 1


class Method(NamedTuple):
    model: type[JapaneseModel] | type[SpanishModel]
    config: type[IshikawaConfig] | type[LopezConfig]
    settings: str  # the name of the method's file in conf/


ISHIKAWA = Method(JapaneseModel, IshikawaConfig, "prosody_ja.conf")
LOPEZ = Method(SpanishModel, LopezConfig, "prosody_es.conf")


def save(path: Path, model: Model, median: float) -> None:
    """Save a model with the speaker's `median` F0 in Hz. The models themselves work in octaves above the median."""
    if isinstance(model, JapaneseModel):
        methods = {"methods": np.array([_method(model.components, METHODS), _method(model.pauser, PAUSERS)])}
    else:
        methods = {"method": np.array(_method(model.source, SOURCES))}
    save_model(path, _KIND, _VERSION, {"language": model.language, "median": median}, methods | to_arrays(model))


def load(path: Path) -> tuple[Model, float]:
    """Return the model, and the speaker's median F0 in Hz."""
    header, arrays = load_model(path, _KIND, _VERSION)
    model: Model
    if header["language"] == JapaneseModel.language:
        method, pause_method = arrays["methods"].tolist()
        pauser = PAUSERS[pause_method]
        model = from_arrays(JapaneseModel, arrays, components=METHODS[method], pauser=pauser, bare_pauser=pauser)
    else:
        model = from_arrays(SpanishModel, arrays, source=SOURCES[str(arrays["method"])])
    return model, header["median"]


def _method(part: object, methods: Mapping[str, type]) -> str:
    return next(name for name, kind in methods.items() if type(part) is kind)
