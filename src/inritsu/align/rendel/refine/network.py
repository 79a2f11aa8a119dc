"""A small neural network that scores every millisecond near a boundary, from segmented speech.

One network serves all diphones, told apart by their phones' classes, so it needs far less data than an SVM for each.
It never sees the aligner's opinion, which is too good on the very speech that both were trained on.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inritsu.align.rendel.refine.evidence import BoundaryEvidence
from inritsu.align.spectrum import OFFSETS
from inritsu.arrays import Floats, Ints
from inritsu.descent import Adam

_EDGES = np.array([-40, -24, -14, -7, -3, 0, 3, 7, 14, 24, 40])  # ms; the spectrum is averaged between them
_LEVELS = [2, -3]  # the stretches, one on each side, whose spectrum is given as well as its changes
_HIDDEN = 96
_EPOCHS, _MIN_STEPS, _BATCH = 12, 200, 64
_RATE, _DECAY, _DROPOUT = 0.004, 0.3, 0.1
_SHOWN = 17  # positions in each training example, every 4 ms from a random start, around the true boundary
_BLUR = 3.0  # ms: people do not place a boundary more exactly


def _inputs(evidence: BoundaryEvidence, times: Ints) -> Floats:
    """Return the inputs (boundaries, positions, inputs) at the times (boundaries, positions), scaled to about 1."""
    spectra = evidence.means_between(times, _EDGES)
    changes = np.diff(spectra, axis=-2)
    change_sizes = np.log1p(np.abs(changes).mean(axis=-1))
    levels = spectra[..., _LEVELS, :]
    flat = (*times.shape, -1)
    return np.concatenate([0.6 * changes.reshape(flat), 2 * change_sizes - 1, 0.3 * levels.reshape(flat)], axis=-1)


def _classes(evidence: BoundaryEvidence) -> Floats:
    """Return the classes of the phones on either side of each boundary, as (boundaries, questions)."""
    return evidence.model.tying.phones.answers(evidence.diphones).astype(np.float32)


@dataclass(frozen=True)
class BoundaryNetwork:
    """A network with one hidden layer, in which the diphone shifts the hidden units and weighs each of them.

    hidden = relu(inputs @ input + classes @ shift + bias)
    score = hidden . (classes @ gain + output)
    """

    weights: dict[str, Floats]

    def log_scores(self, evidence: BoundaryEvidence) -> Floats:
        """Return the log score of each boundary at each offset, as (boundaries, offsets)."""
        classes = _classes(evidence)
        rows = []
        for start in range(0, len(classes), _BATCH):
            batch = slice(start, start + _BATCH)
            scores, _, _ = self._forward(_inputs(evidence, evidence.times[batch, None] + OFFSETS), classes[batch])
            rows.append(scores)
        return np.concatenate(rows)

    def _forward(self, inputs: Floats, classes: Floats) -> tuple[Floats, Floats, Floats]:
        """Return the scores (boundaries, positions), the hidden units, and each boundary's weights for the units."""
        boundaries, positions, width = inputs.shape
        from_inputs = (inputs.reshape(-1, width) @ self.weights["input"]).reshape(boundaries, positions, -1)
        from_classes = classes @ self.weights["shift"] + self.weights["bias"]
        hidden = np.maximum(from_inputs + from_classes[:, None], 0)
        readout = classes @ self.weights["gain"] + self.weights["output"]
        scores = (hidden @ readout[..., None])[..., 0]
        return scores, hidden, readout

    def gradients(self, inputs: Floats, classes: Floats, wanted: Floats) -> dict[str, Floats]:
        """Return the gradients of the log likelihood of `wanted` (boundaries, positions) under the scores' softmax."""
        scores, hidden, readout = self._forward(inputs, classes)
        exponentials = np.exp(scores - scores.max(axis=1, keepdims=True))
        of_scores = wanted - exponentials / exponentials.sum(axis=1, keepdims=True)
        of_readout = (of_scores[:, None] @ hidden)[:, 0]
        of_hidden = of_scores[..., None] * readout[:, None] * (hidden > 0)
        return {
            "input": inputs.reshape(-1, inputs.shape[-1]).T @ of_hidden.reshape(-1, hidden.shape[-1]),
            "shift": classes.T @ of_hidden.sum(axis=1),
            "bias": of_hidden.sum(axis=(0, 1)),
            "gain": classes.T @ of_readout,
            "output": of_readout.sum(axis=0),
        }

    @staticmethod
    def initial(inputs: int, questions: int, rng: np.random.Generator) -> "BoundaryNetwork":
        weights = {
            "input": rng.normal(0, 0.08, (inputs, _HIDDEN)),
            "shift": rng.normal(0, 0.05, (questions, _HIDDEN)),
            "gain": rng.normal(0, 0.01, (questions, _HIDDEN)),
            "bias": np.zeros(_HIDDEN),
            "output": rng.normal(0, 0.05, _HIDDEN),
        }
        return BoundaryNetwork({name: values.astype(np.float32) for name, values in weights.items()})

    @staticmethod
    def train(segmented: Sequence[BoundaryEvidence]) -> "BoundaryNetwork":
        """Train the network on utterances whose phones have trusted times."""
        rng = np.random.default_rng(0)
        grid = OFFSETS[::2]
        inputs = np.concatenate([_inputs(one, one.times[:, None] + grid).astype(np.float16) for one in segmented])
        classes = np.concatenate([_classes(one) for one in segmented])
        network = BoundaryNetwork.initial(inputs.shape[-1], classes.shape[-1], rng)
        optimiser = Adam(network.weights, _DECAY)
        steps = max(_MIN_STEPS, _EPOCHS * len(classes) // _BATCH)
        for step in range(steps):
            boundaries = rng.integers(len(classes), size=_BATCH)
            first_shown = rng.integers(len(grid) - 2 * _SHOWN + 2, size=(_BATCH, 1))
            shown = first_shown + 2 * np.arange(_SHOWN)
            wanted = np.exp(-0.5 * (grid[shown] / _BLUR) ** 2).astype(np.float32)
            wanted /= wanted.sum(axis=1, keepdims=True)

            kept_inputs = rng.random((_BATCH, 1, inputs.shape[-1])) >= _DROPOUT
            kept_classes = rng.random((_BATCH, classes.shape[-1])) >= _DROPOUT
            x = inputs[boundaries[:, None], shown].astype(np.float32)
            x *= (kept_inputs / (1 - _DROPOUT)).astype(np.float32)
            gradients = network.gradients(x, classes[boundaries] * kept_classes, wanted)
            optimiser.climb(gradients, _RATE * min(1, 2 * (1 - step / steps)))
        return network
