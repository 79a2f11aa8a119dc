"""How far to trust that a recogniser's text is exactly what was said.

Its errors sound like the truth, and the text was chosen for fitting the audio, so the fit of a script says too little.
A logistic regression also reads how far the hypotheses agreed with each other, and with what was heard without them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays

_SHIPPED = Path(__file__).parent / "shipped" / "confidence.npz"
_KIND, _VERSION = "calibration of recognised fit", 1


class Evidence(NamedTuple):
    """From the choice among the hypotheses."""

    support: float  # the recogniser's share of belief in those that sound like the text
    posterior: float  # the same, once the acoustic model has had its say

    @staticmethod
    def of_all(parts: Iterable["Evidence"]) -> "Evidence":
        """For texts that are joined into one."""
        return Evidence(*np.prod(list(parts), axis=0).round(4).tolist())


class Mark(NamedTuple):
    """That a text is a recogniser's, as it wrote it."""

    recogniser: str
    evidence: Evidence


@dataclass(frozen=True)
class Confidence:
    weights: Floats
    bias: float

    def __call__(self, measured: Floats) -> float:
        return float(1 / (1 + np.exp(-(measured @ self.weights + self.bias))))

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, to_arrays(self))


@cache
def shipped_confidence() -> Confidence:
    return from_arrays(Confidence, load_model(_SHIPPED, _KIND, _VERSION)[1])
