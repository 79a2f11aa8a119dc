"""The network that hears a syllable's tone, from its cues and those of the syllables on either side."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from inritsu.arrays import Floats
from inritsu.storage.models import load_model, save_model
from inritsu.tones.cues import Cues

TONES = 5
SHIPPED = Path(__file__).parent / "shipped" / "tones.npz"
_KIND, _VERSION = "tone network", 1
_LONG_PAUSE = 0.15  # seconds, across which one syllable's F0 says nothing of the next

Layer = tuple[Floats, Floats]  # its weights and its biases


def inputs(cues: Cues) -> Floats:
    """Return the network's input for each syllable."""
    height = cues.pitch.mean(axis=1, keepdims=True)
    shape = 2 * (cues.pitch - height)
    joined_after = 1 - np.minimum(cues.pause / _LONG_PAUSE, 1)[:, None]
    joined_before = _shifted(joined_after, -1)
    lengthening = 3 * cues.lengthening.clip(-1, 1)[:, None]
    own = [height, shape, cues.voicing, cues.loudness, lengthening, np.log(cues.seconds / 0.2)[:, None], cues.onset]
    outline = np.hstack([cues.pitch[:, 1::2], cues.voicing.mean(axis=1)[:, None], cues.loudness.mean(axis=1)[:, None]])
    outline = np.hstack([outline, lengthening])
    context = [joined_before * _shifted(outline, -1), joined_after * _shifted(outline, 1), joined_before, joined_after]
    farther = joined_before * _shifted(joined_before * _shifted(height, -1), -1)
    return np.hstack([*own, *context, farther])


def _shifted(rows: Floats, step: int) -> Floats:
    """Return for each syllable the row of the next (1) or the previous (-1), or zeros where there is none."""
    return np.pad(rows, ((1, 1), (0, 0)))[1 + step : 1 + step + len(rows)]


@dataclass(frozen=True)
class ToneNetwork:
    """An ensemble of perceptrons with rectified hidden layers."""

    members: Sequence[Sequence[Layer]]
    log_prior: Floats  # of the tones in its training data

    @staticmethod
    def load(path: Path) -> "ToneNetwork":
        header, arrays = load_model(path, _KIND, _VERSION)
        members = [
            [(arrays[f"weights.{member}.{layer}"], arrays[f"biases.{member}.{layer}"]) for layer in range(depth)]
            for member, depth in enumerate(header["depths"])
        ]
        return ToneNetwork(members, arrays["log_prior"])

    def save(self, path: Path) -> None:
        arrays = {"log_prior": self.log_prior}
        for member, layers in enumerate(self.members):
            for layer, (weights, biases) in enumerate(layers):
                arrays |= {f"weights.{member}.{layer}": weights, f"biases.{member}.{layer}": biases}
        save_model(path, _KIND, _VERSION, {"depths": [len(layers) for layers in self.members]}, arrays)

    def log_likelihoods(self, cues: Cues) -> Floats:
        """Return (syllables, TONES) how well each tone explains each syllable, in nats below the best tone."""
        features = inputs(cues)
        scores = np.mean([_logits(layers, features) for layers in self.members], axis=0) - self.log_prior
        return scores - scores.max(axis=1, keepdims=True)


def _logits(layers: Sequence[Layer], values: Floats) -> Floats:
    for weights, biases in layers[:-1]:
        values = np.maximum(values @ weights + biases, 0)
    return values @ layers[-1][0] + layers[-1][1]


@cache
def shipped() -> ToneNetwork:
    return ToneNetwork.load(SHIPPED)
