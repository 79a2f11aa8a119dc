"""Impulse responses of made-up rooms, from a booth to a church."""

import numpy as np
from numpy.random import Generator
from scipy import signal

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE

_EARLY = round(0.05 * RATE)  # samples after the direct sound, within which an echo does not blur speech


def room(rng: Generator) -> Floats:
    """Return a response with a direct sound, a few reflections, and a tail whose high frequencies die first."""
    rt60 = np.exp(rng.uniform(np.log(0.15), np.log(2.2)))
    time = np.arange(round(min(rt60, 1.5) * RATE)) / RATE
    sparse = rng.random(len(time)) < 0.01 + (time / np.exp(rng.uniform(np.log(0.01), np.log(0.5)))) ** 2
    noise = rng.standard_normal(len(time)) * sparse * (time > rng.uniform(0.001, 0.025))
    low = signal.sosfilt(signal.butter(2, rng.uniform(400, 4000), fs=RATE, output="sos"), noise)
    decay = 10 ** (-3 * time / rt60)
    echoes = low * decay + rng.uniform(0.3, 1.2) * (noise - low) * decay ** rng.uniform(0.9, 2)
    reflections = rng.integers(16, min(len(time), 900), rng.integers(0, 9))
    echoes[reflections] += np.linalg.norm(echoes) * rng.normal(0, 0.2, len(reflections))
    response = echoes / np.linalg.norm(echoes) * 10 ** (rng.uniform(-13, 10) / 20)
    response[0] = 1
    return response.astype(np.float32)


def in_room(speech: Floats, response: Floats) -> Floats:
    """Play the speech in a room. It keeps its length, its times and its level."""
    heard = signal.fftconvolve(speech, response)[_arrival(response) :][: len(speech)]
    return (heard * speech.std() / heard.std()).astype(np.float32)


def clarity(response: Floats) -> float:
    """Return C50 in the band of speech: by how many dB the first 50 ms of a response are above the rest."""
    energy = signal.sosfilt(signal.butter(1, [200, 2000], "bandpass", fs=RATE, output="sos"), response) ** 2
    late = _arrival(response) + _EARLY
    return float(10 * np.log10(energy[:late].sum() / (energy[late:].sum() + 1e-12)))


def _arrival(response: Floats) -> int:
    return int(np.argmax(np.abs(response) > 0.3 * np.abs(response).max()))
