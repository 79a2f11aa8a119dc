"""Adapting the network to a speaker: a correction to its last layer, learned from their own aligned speech."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from inritsu.align.neural.model import Posteriors, log_softmax
from inritsu.arrays import Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays

_KIND, _VERSION = "speaker's adaptation", 1
_FEWEST_FRAMES = 1500  # with fewer frames, the adaptation would only learn its own alignments
_HOLD = 3000.0  # the weight, in frames, of the prior that nothing changes
_CURVATURE = 0.05  # the rough curvature of the cross-entropy in a logit, which sets the step size
_STEPS = 4


@dataclass(frozen=True)
class Adaptation:
    weights: Floats  # (channels, outputs): added to the last layer's weights

    def __call__(self, posteriors: Posteriors) -> Floats:
        """Return the adapted log posteriors."""
        return log_softmax(posteriors.log_posteriors + posteriors.hidden @ self.weights)

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, to_arrays(self))

    @staticmethod
    def load(path: Path) -> "Adaptation":
        return from_arrays(Adaptation, load_model(path, _KIND, _VERSION)[1])

    @staticmethod
    def estimate(examples: Sequence[tuple[Posteriors, Ints]]) -> "Adaptation | None":
        """Fit a penalised logistic regression to each frame's aligned output, or return None with too few frames."""
        if sum(len(outputs) for _, outputs in examples) < _FEWEST_FRAMES:
            return None
        log_posteriors = np.concatenate([one.log_posteriors for one, _ in examples])
        posteriors = Posteriors(log_posteriors, np.concatenate([one.hidden for one, _ in examples]))
        outputs = np.concatenate([outputs for _, outputs in examples])
        hidden = posteriors.hidden
        penalty = _HOLD * _CURVATURE * hidden.var(axis=0).mean()
        preconditioner = np.linalg.inv(_CURVATURE * hidden.T @ hidden + penalty * np.eye(hidden.shape[1]))
        adaptation = Adaptation(np.zeros((hidden.shape[1], posteriors.log_posteriors.shape[1]), np.float32))
        for _ in range(_STEPS):
            error = np.exp(adaptation(posteriors))
            error[np.arange(len(outputs)), outputs] -= 1
            gradient = hidden.T @ error + penalty * adaptation.weights
            adaptation = Adaptation((adaptation.weights - preconditioner @ gradient).astype(np.float32))
        return adaptation
