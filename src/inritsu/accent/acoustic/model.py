"""Running the acoustic accent model, which egs/accent_acoustic trains."""

from functools import cache
from pathlib import Path

from inritsu.accent.config import SHIPPED
from inritsu.arrays import Floats


class AcousticAccentModel:
    def __init__(self, path: Path) -> None:
        import onnxruntime  # slow to import, and the text model alone does not need it

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        self._session = onnxruntime.InferenceSession(path.read_bytes(), options, providers=["CPUExecutionProvider"])

    def scores(self, inputs: Floats) -> Floats:
        """From `model_inputs` (morae, inputs) to log likelihood ratios (morae, states)."""
        return self._session.run(["scores"], {"inputs": inputs})[0]


@cache
def shipped_acoustic_model() -> AcousticAccentModel:
    return AcousticAccentModel(SHIPPED / "acoustic_model.onnx")
