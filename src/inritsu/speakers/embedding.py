"""The shipped network that turns speech into an embedding of its speaker's voice. It needs no encoder and no text."""

from functools import cache
from pathlib import Path

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.layers import Layers, relu
from inritsu.signal.spectra import log_bands, mel_power, speech_level
from inritsu.storage.models import load_model

KIND, VERSION = "network of speakers", 1
SHIPPED = Path(__file__).parent / "shipped" / "network.npz"
DILATIONS = (1, 2, 3)
_SPOKEN = 3e-3  # of the speech's level: a frame with less is a pause


def spoken_frames(power: Floats) -> Bools:
    return power >= _SPOKEN * speech_level(power)


class SpeakerNetwork:
    def __init__(self, path: Path) -> None:
        self._layers = Layers(load_model(path, KIND, VERSION)[1])

    def __call__(self, samples: Floats) -> Floats:
        """Return the embedding of a recording of one speaker, as a unit vector."""
        return self.pooled(self.frames(samples)[1])

    def frames(self, samples: Floats) -> tuple[Bools, Floats]:
        """Return which frames of 20 ms are speech, and what the network makes of each of those."""
        bands, layers = mel_power(samples) + np.float32(1e-20), self._layers
        spoken = spoken_frames(bands.sum(axis=1))
        x = layers.norm("norms.0", relu(layers.convolution("layers.0", log_bands(bands)[spoken])))
        for number, dilation in enumerate(DILATIONS, 1):
            x = layers.norm(f"norms.{number}", x + relu(layers.convolution(f"layers.{number}", x, dilation)))
        return spoken, relu(layers.linear("wide", x))

    def pooled(self, frames: Floats) -> Floats:
        """Return the embedding of some of the frames that `frames` gave."""
        return unit(self._layers.linear("output", statistics(frames)))


def statistics(frames: Floats) -> Floats:
    return np.concatenate([frames.mean(axis=0), np.sqrt(frames.var(axis=0) + 1e-3)])


@cache
def shipped_model() -> SpeakerNetwork:
    return SpeakerNetwork(SHIPPED)


def unit(vectors: Floats) -> Floats:
    return vectors / (np.linalg.norm(vectors, axis=-1, keepdims=True) + 1e-12)
