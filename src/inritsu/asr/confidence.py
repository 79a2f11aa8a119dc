"""How far to trust that a recogniser's text is exactly what was said.

Its errors sound like the truth, and the text was chosen for fitting the audio, so the fit of a script says too little.
A logistic regression reads how far the hypotheses agreed, and how much belief the recogniser kept for other texts.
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
_SMOOTHING = 0.01  # of a share, so that its odds stay finite


class Evidence(NamedTuple):
    """From the choice among the hypotheses."""

    support: float  # the recogniser's share of belief in those that sound like the text
    posterior: float  # the same, once the acoustic model has had its say
    log_probability: float = -1.0  # the recogniser's, of them all. Format 1 lacks it, and gets a clear sentence's

    @staticmethod
    def of(support: float, posterior: float, log_probability: float) -> "Evidence":
        """Rounded, for storing."""
        return Evidence(round(float(support), 4), round(float(posterior), 4), round(float(log_probability), 2))

    @staticmethod
    def of_all(parts: Iterable["Evidence"]) -> "Evidence":
        """For texts that are joined into one."""
        supports, posteriors, log_probabilities = np.transpose(list(parts))
        return Evidence.of(supports.prod(), posteriors.prod(), log_probabilities.sum())

    def measures(self) -> Floats:
        """What the regression reads: the log odds of both shares, and how surprised the recogniser is at the text."""
        shares = np.array([self.support, self.posterior])
        log_odds = np.log((shares + _SMOOTHING) / (1 - shares + _SMOOTHING))
        surprisal = -self.log_probability - np.log(self.support + _SMOOTHING)
        return np.array([log_odds.sum(), np.log1p(max(surprisal, 0))])


class Mark(NamedTuple):
    """That a text is a recogniser's, as it wrote it."""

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
