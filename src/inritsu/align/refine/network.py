"""A small neural network that scores every millisecond near a boundary, from segmented speech.

One network serves all diphones, told apart by their phones' classes, so it needs far less data than an SVM for each.
It never sees the aligner's opinion, which is too good on the very speech that both were trained on.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inritsu.align.refine.evidence import OFFSETS, Evidence
from inritsu.arrays import Floats, Ints
from inritsu.descent import Adam

_EDGES = np.array([-40, -24, -14, -7, -3, 0, 3, 7, 14, 24, 40])  # ms; the spectrum is averaged between them
_HIDDEN, _EPOCHS, _BATCH, _RATE, _DECAY, _DROPOUT = 96, 12, 64, 0.004, 0.3, 0.1
_SHOWN = 17  # positions in each lesson, every 4 ms from a random start, around the true boundary
_BLUR = 3.0  # ms: people do not place a boundary more exactly


def _inputs(evidence: Evidence, times: Ints) -> Floats:
    means = evidence.means_between(times, _EDGES)
    steps = np.diff(means, axis=-2)
    sizes = np.log1p(np.abs(steps).mean(axis=-1))
    flat = (*times.shape, -1)
    return np.concatenate(
        [0.6 * steps.reshape(flat), 2 * sizes - 1, 0.3 * means[..., [2, -3], :].reshape(flat)], axis=-1
    )


def _classes(evidence: Evidence) -> Floats:
    return evidence.model.tying.phones.answers(evidence.diphones).astype(np.float32)


@dataclass(frozen=True)
class BoundaryNetwork:
    """The diphone shifts the hidden units, and chooses how much each of them counts."""

    weights: dict[str, Floats]

    def log_scores(self, evidence: Evidence) -> Floats:
        """By boundary and offset."""
        classes, rows = _classes(evidence), []
        for start in range(0, len(classes), _BATCH):
            inputs = _inputs(evidence, evidence.times[start : start + _BATCH, None] + OFFSETS)
            rows.append(self._forward(inputs, classes[start : start + _BATCH])[0])
        return np.concatenate(rows)

    def _forward(self, inputs: Floats, classes: Floats) -> tuple[Floats, Floats, Floats]:
        w = self.weights
        mixed = (inputs.reshape(-1, inputs.shape[-1]) @ w["input"]).reshape(*inputs.shape[:2], -1)
        hidden, output = (
            np.maximum(mixed + (classes @ w["shift"] + w["bias"])[:, None], 0),
            classes @ w["gain"] + w["output"],
        )
        return (hidden @ output[..., None])[..., 0], hidden, output

    def gradients(self, inputs: Floats, classes: Floats, wanted: Floats) -> dict[str, Floats]:
        """Of the log likelihood of the `wanted` distributions over the positions, under the softmax of the scores."""
        scores, hidden, output = self._forward(inputs, classes)
        shares = np.exp(scores - scores.max(axis=1, keepdims=True))
        slope = wanted - shares / shares.sum(axis=1, keepdims=True)
        of_output = (slope[:, None] @ hidden)[:, 0]
        of_hidden = slope[..., None] * output[:, None] * (hidden > 0)
        return {
            "input": inputs.reshape(-1, inputs.shape[-1]).T @ of_hidden.reshape(-1, hidden.shape[-1]),
            "shift": classes.T @ of_hidden.sum(axis=1),
            "bias": of_hidden.sum(axis=(0, 1)),
            "gain": classes.T @ of_output,
            "output": of_output.sum(axis=0),
        }

    @staticmethod
    def train(segmented: Sequence[Evidence]) -> "BoundaryNetwork":
        """The evidence must have the trusted phones."""
        rng, grid = np.random.default_rng(0), OFFSETS[::2]
        inputs = np.concatenate([_inputs(one, one.times[:, None] + grid).astype(np.float16) for one in segmented])
        classes = np.concatenate([_classes(one) for one in segmented])
        shapes = {
            "input": (inputs.shape[-1], 0.08),
            "shift": (classes.shape[1], 0.05),
            "gain": (classes.shape[1], 0.01),
        }
        weights = {name: rng.normal(0, spread, (rows, _HIDDEN)) for name, (rows, spread) in shapes.items()}
        weights |= {"bias": np.zeros(_HIDDEN), "output": rng.normal(0, 0.05, _HIDDEN)}
        network = BoundaryNetwork({name: values.astype(np.float32) for name, values in weights.items()})
        optimiser, steps = Adam(network.weights, _DECAY), max(200, _EPOCHS * len(classes) // _BATCH)
        for step in range(steps):
            rows = rng.integers(len(classes), size=_BATCH)
            shown = rng.integers(len(grid) - 2 * _SHOWN + 2, size=(_BATCH, 1)) + 2 * np.arange(_SHOWN)
            wanted = np.exp(-0.5 * (grid[shown] / _BLUR) ** 2).astype(np.float32)
            kept = rng.random((_BATCH, 1, inputs.shape[-1])) >= _DROPOUT
            x = inputs[rows[:, None], shown].astype(np.float32) * (kept / (1 - _DROPOUT)).astype(np.float32)
            known = classes[rows] * (rng.random(classes[rows].shape) >= _DROPOUT)
            gradients = network.gradients(x, known, wanted / wanted.sum(axis=1, keepdims=True))
            optimiser.climb(gradients, _RATE * min(1, 2 * (1 - step / steps)))
        return network
