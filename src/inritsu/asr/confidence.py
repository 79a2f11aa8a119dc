"""How far to trust that a recogniser's text is exactly what was said.

A recogniser's errors sound like the truth, and its text was chosen for fitting the audio, so the fit that serves for a
script says too little. A logistic regression reads how far the hypotheses agreed, and how much belief the recogniser
kept for other texts.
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
_KIND, _VERSION = "calibration of recognised fit", 2
_SMOOTHING = 0.01  # added to a share, so that its odds stay finite


class Evidence(NamedTuple):
    """What the choice among the recogniser's hypotheses shows about the chosen text."""

    support: float  # the recogniser's share of belief in the hypotheses that sound like the text
    posterior: float  # the same share, after rescoring by the acoustic model
    log_probability: float = -1.0  # of all the hypotheses together. Format 1 lacks it, and gets a clear sentence's

    @staticmethod
    def of(support: float, posterior: float, log_probability: float) -> "Evidence":
        """Build the evidence, rounded for storing."""
        return Evidence(round(float(support), 4), round(float(posterior), 4), round(float(log_probability), 2))

    @staticmethod
    def of_all(parts: Iterable["Evidence"]) -> "Evidence":
        """Combine the evidence of texts that are joined into one."""
        supports, posteriors, log_probabilities = np.transpose(list(parts))
        return Evidence.of(supports.prod(), posteriors.prod(), log_probabilities.sum())

    def measures(self) -> Floats:
        """Return the regression's inputs: the summed log odds of both shares, and the recogniser's log surprisal."""
        shares = np.array([self.support, self.posterior])
        log_odds = np.log((shares + _SMOOTHING) / (1 - shares + _SMOOTHING))
        surprisal = -self.log_probability - np.log(self.support + _SMOOTHING)
        return np.array([log_odds.sum(), np.log1p(max(surprisal, 0))])


class RecognitionMark(NamedTuple):
    """The mark on a text that a recogniser wrote and that nobody has changed since."""

    recogniser: str
    evidence: Evidence

    @property
    def confidence(self) -> float:
        return shipped_confidence()(self.evidence)


@dataclass(frozen=True)
class Confidence:
    weights: Floats
    bias: float

    def __call__(self, evidence: Evidence) -> float:
        from scipy.special import expit  # slow to import, and every corpus comes through this module

        return float(expit(evidence.measures() @ self.weights + self.bias))

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, to_arrays(self))


@cache
def shipped_confidence() -> Confidence:
    return from_arrays(Confidence, load_model(_SHIPPED, _KIND, _VERSION)[1])
