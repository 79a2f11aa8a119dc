"""The shipped head that hears noise, music, reverberation and other voices, in the encoder's frames and mel bands."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats
from inritsu.layers import Layers, relu, sigmoid
from inritsu.signal.quality import snr_of_hum
from inritsu.signal.spectra import STEP, STEP_SECONDS, log_bands, mel_power, speech_level
from inritsu.storage.models import load_model

KIND, VERSION = "damage head", 1
SHIPPED = Path(__file__).parent / "shipped" / "head.npz"
DILATIONS = (1, 2, 4, 8)
CLARITY_UNIT = 10.0  # dB in one unit of the head's output
_MUSIC_FRAMES, _VOICE_FRAMES = 250, 40  # over which the head must hear music, and another voice
_SPOKEN = 3e-3  # of the speech's level: a frame with less is a pause


class Damage(NamedTuple):
    snr: float  # dB by which the speech, while it sounds, is above all that is not speech
    music: float  # the probability that music plays
    reverberation: float  # the share of the speech's energy that arrives more than 50 ms late
    other_voice: float  # the probability that another voice talks, where that is likeliest
    other_voice_start: float  # seconds
    other_voice_end: float


class DamageHead:
    def __init__(self, path: Path) -> None:
        header, weights = load_model(path, KIND, VERSION)
        self.encoder: tuple[str, tuple[int, ...]] = header["digest"], tuple(header["layers"])  # that it was trained on
        self._layers = Layers(weights)

    def __call__(self, samples: Floats, encoded: Floats) -> Damage:
        """Judge a recording, given the encoder's output for each 20 ms of it."""
        bands = mel_power(samples)
        speech, music, clarity, other = self.outputs(encoded, log_bands(bands)).T
        power = bands.sum(axis=1)
        spoken, noise = sigmoid(speech) * power, sigmoid(-speech) * power
        snr = 10 * np.log10(spoken[spoken >= _SPOKEN * speech_level(spoken)].mean() / (noise.mean() + 1e-20))
        snr = min(snr, snr_of_hum(samples, STEP))  # the head misses a hum that stops while the speaker talks
        late = 1 / (1 + 10 ** (CLARITY_UNIT * clarity.mean() / 10))
        talks = _running_means(sigmoid(other), _VOICE_FRAMES)
        start, stop = _run_around_peak(talks)
        times = start * STEP_SECONDS, min(stop - 1 + _VOICE_FRAMES, len(other)) * STEP_SECONDS
        values = snr, sigmoid(_running_means(music, _MUSIC_FRAMES).max()), late, talks.max(), *times
        return Damage(*(round(float(value), 4) for value in values))

    def outputs(self, encoded: Floats, features: Floats) -> Floats:
        """Return for each frame the log odds of speech against noise and of music, C50, and those of another voice."""
        layers = self._layers
        spectral = relu(layers.convolution("second", relu(layers.convolution("first", features))))
        x = layers.linear("projection", encoded) + spectral
        for number, dilation in enumerate(DILATIONS):
            normal = layers.norm(f"norms.{number}", x)
            whole = layers.linear(f"contexts.{number}", normal.mean(axis=0))
            x = x + relu(layers.convolution(f"blocks.{number}", normal, dilation) + whole)
        return layers.linear("output", layers.norm("last_norm", x))


@cache
def shipped_head() -> DamageHead:
    return DamageHead(SHIPPED)


def _running_means(values: Floats, frames: int) -> Floats:
    frames = min(frames, len(values))
    return np.convolve(values, np.full(frames, 1 / frames), "valid")


def _run_around_peak(values: Floats) -> tuple[int, int]:
    """Return the start and the stop of the run of values that are nearly as high as the highest."""
    peak, low = int(values.argmax()), np.flatnonzero(values < 0.8 * values.max())
    return int(low[low < peak].max(initial=-1)) + 1, int(low[low > peak].min(initial=len(values)))
