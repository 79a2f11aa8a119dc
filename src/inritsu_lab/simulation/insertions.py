"""Recordings with something spliced in between two words: a false start, a filler, or a sound that is not speech."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import signal

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE
from inritsu.utterance import Utterance

_FADE = 160  # samples
_GAPS = (0.0, 0.05, 0.15, 0.3)  # seconds on each side of what is spliced in


class Spliced(NamedTuple):
    samples: Floats
    at: float  # the time in the original
    start: float  # the start of the sound itself
    end: float


def spliced(rng: Generator, speech: Floats, at: float, sound: Floats) -> Spliced:
    """Insert the sound at a time, between two gaps that are filled with the recording's own background."""
    frames = speech[: len(speech) // 800 * 800].reshape(-1, 800)
    levels = frames.std(axis=1)
    quiet = frames[np.argsort(levels)[len(levels) // 20]]
    before, after = (np.resize(quiet, round(rng.choice(_GAPS) * RATE)) for _ in range(2))
    cut = round(at * RATE)
    samples = np.concatenate([speech[:cut], before, _faded(sound), after, speech[cut:]]).astype(np.float32)
    start = (cut + len(before)) / RATE
    return Spliced(samples, at, start, start + len(sound) / RATE)


def false_start(rng: Generator, speech: Floats, utterance: Utterance, word: int) -> Floats:
    """Return the samples of the first few morae of a word, or of the whole word."""
    own = utterance.words[word]
    ends = [mora.end for mora in own.morae] if len(own.morae) > 1 else [own.morae[0].end]
    return speech[round(own.morae[0].start * RATE) : round(ends[rng.integers(min(len(ends), 4))] * RATE)]


def as_loud(sound: Floats, speech: Floats, utterance: Utterance) -> Floats:
    said = speech[round(utterance.morae[0].start * RATE) : round(utterance.morae[-1].end * RATE)]
    return sound * said.std() / sound.std()


def cough(rng: Generator) -> Floats:
    """Return two bursts of noise that die away."""
    time = np.arange(round(0.22 * RATE)) / RATE
    noise = signal.sosfilt(
        signal.butter(2, [250, 3000], "bandpass", fs=RATE, output="sos"), rng.standard_normal(2 * len(time))
    )
    return noise * np.tile(np.exp(-time / 0.08), 2)


def _faded(sound: Floats) -> Floats:
    return sound * np.minimum(np.minimum(np.arange(len(sound)), np.arange(len(sound))[::-1]) / _FADE, 1)
