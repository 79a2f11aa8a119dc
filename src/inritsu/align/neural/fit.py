"""The probability that a transcript is what was said.

A small perceptron gives the odds that each piece of the alignment is of a wrong word. A logistic regression reads the
stretch where those are worst. Both are fitted to transcripts with known edits, on speakers new to the network.
"""

from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np

from inritsu.align.neural.features import STEP_SECONDS
from inritsu.align.stretches import worst_stretch
from inritsu.arrays import Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays

_KIND, _VERSION = "calibration of fit", 1
_LENIENCY = 1.5  # nats added to each piece's log odds, so that a stretch goes on over a phone that happens to fit


class MeasuredPieces(Protocol):
    """The part of `gop.Gop` that a calibration reads. A `Gop` holds a model, and the model holds its calibration."""

    @property
    def edges(self) -> Ints: ...

    def measures(self) -> Floats: ...


@dataclass(frozen=True)
class Detector:
    hidden_weights: Floats  # (measures, units)
    hidden_biases: Floats
    weights: Floats  # (units,)
    bias: float

    def log_odds(self, measures: Floats) -> Floats:
        """Return the log odds (pieces,) that each piece belongs to a wrong word, from `Gop.measures`.

        Measures that were added after the detector was fitted are ignored.
        """
        measures = measures[:, : len(self.hidden_weights)]
        return np.maximum(measures @ self.hidden_weights + self.hidden_biases, 0) @ self.weights + self.bias

    def summary(self, measures: Floats) -> Floats:
        """Return the inputs of the regression.

        They are the excess of the worst stretch with and without leniency, the number of pieces, and the odds of the
        worst piece, which reveal a single wrong mora.
        """
        log_odds = self.log_odds(measures)
        sizes = [worst_stretch(log_odds + _LENIENCY).excess, worst_stretch(log_odds).excess, len(log_odds)]
        return np.append(np.log1p(sizes), np.arcsinh(log_odds.max()))


@dataclass(frozen=True)
class Calibration:
    detector: Detector
    weights: Floats
    bias: float

    def fit(self, measures: Floats) -> float:
        summary = self.detector.summary(measures)[: len(self.weights)]
        return float(1 / (1 + np.exp(-np.clip(summary @ self.weights + self.bias, -30, 30))))

    def places(self, gop: MeasuredPieces, most: int) -> list[tuple[float, float]]:
        """Return the start and end in seconds of the worst stretch, and then of stretches at least half as bad."""
        excess, places = self.detector.log_odds(gop.measures()) + _LENIENCY, list[tuple[float, float]]()
        least = worst_stretch(excess).excess / 2
        while len(places) < most and (worst := worst_stretch(excess)).excess > least:
            places.append((gop.edges[worst.start] * STEP_SECONDS, gop.edges[worst.stop] * STEP_SECONDS))
            excess[worst.start : worst.stop] = -excess.clip(0).sum() - 1
        return places

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, to_arrays(self))

    @staticmethod
    def load(path: Path) -> "Calibration":
        return from_arrays(Calibration, load_model(path, _KIND, _VERSION)[1])
