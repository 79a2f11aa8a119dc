"""Running the ear, which egs/accent_ear trains."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from inritsu.accent.config import SHIPPED
from inritsu.arrays import Floats


class Hearing(NamedTuple):
    scores: Floats  # (morae, states): log likelihood ratios
    hidden: Floats  # (morae, width): the layer that they are a linear function of


class Ear:
    def __init__(self, path: Path) -> None:
        import onnxruntime  # slow to import, and the text model alone does not need it

        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        self._session = onnxruntime.InferenceSession(path.read_bytes(), options, providers=["CPUExecutionProvider"])

    def hear(self, inputs: Floats) -> Hearing:
        """`inputs` (morae, inputs) are those of `ear_inputs`."""
        return Hearing(*self._session.run(None, {"inputs": inputs}))


@cache
def shipped_ear() -> Ear:
    return Ear(SHIPPED / "ear.onnx")
