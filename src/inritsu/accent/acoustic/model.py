"""Running the acoustic accent model, which egs/accent_acoustic trains."""

from functools import cache
from pathlib import Path

from inritsu.accent.config import SHIPPED
from inritsu.arrays import Floats
from inritsu.onnx_session import open_session


class AcousticAccentModel:
    def __init__(self, path: Path) -> None:
        self._session = open_session(path.read_bytes())

    def scores(self, inputs: Floats) -> Floats:
        """Return log likelihood ratios (morae, states) for the result of `model_inputs` (morae, inputs)."""
        return self._session.run(["scores"], {"inputs": inputs})[0]


@cache
def shipped_acoustic_model() -> AcousticAccentModel:
    return AcousticAccentModel(SHIPPED / "acoustic_model.onnx")
