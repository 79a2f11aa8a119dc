"""Clean recordings made worse, or into another voice. Samples are at 16 kHz."""

import numpy as np
import soxr
from numpy.random import Generator
from scipy import signal

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE
from inritsu.signal.native import world


def under(rng: Generator, speech: Floats, sound: Floats, decibels: float, lead: float) -> Floats:
    """Mix in a stretch of `sound`, `decibels` below the speech, which also plays `lead` seconds before and after."""
    padded = np.pad(speech, round(lead * RATE))
    start = rng.integers(len(sound) - len(padded) + 1)
    stretch = sound[start : start + len(padded)]
    return (padded + stretch * (speech.std() / stretch.std()) * 10 ** (-decibels / 20)).astype(np.float32)


def between(speech: Floats, sound: Floats, decibels: float, seconds: float) -> Floats:
    """Put `sound` before and after the speech, but not under the speech."""
    end = sound[: round(seconds * RATE)] * (speech.std() / sound.std()) * 10 ** (-decibels / 20)
    return np.concatenate([end, speech, end]).astype(np.float32)


def interrupted(rng: Generator, speech: Floats, other: Floats, decibels: float, seconds: float) -> Floats:
    """Mix the loudest `seconds` of another voice into the speech, anywhere, at `decibels` below its level."""
    size = min(round(seconds * RATE), len(other), len(speech))
    said = max((other[start : start + size] for start in range(0, len(other) - size + 1, RATE // 10)), key=np.std)
    start = rng.integers(len(speech) - size + 1)
    gain = speech.std() / said.std() * 10 ** (-decibels / 20)
    return (speech + gain * np.pad(said, (start, len(speech) - size - start))).astype(np.float32)


def buzz(seconds: float, hz: float = 50) -> Floats:
    return signal.sawtooth(2 * np.pi * hz * np.arange(round(seconds * RATE)) / RATE)


def reverberant(rng: Generator, speech: Floats, rt60: float) -> Floats:
    """Add reverberation with as much energy in the room's echoes as in the direct sound."""
    time = np.arange(round(rt60 * RATE)) / RATE
    echoes = rng.standard_normal(len(time)) * 10 ** (-3 * time / rt60) * (rng.random(len(time)) < 0.02 + time)
    return (speech + signal.fftconvolve(speech, echoes / np.linalg.norm(echoes))[: len(speech)]).astype(np.float32)


def telephone(speech: Floats) -> Floats:
    """Limit the speech to 300 to 3,400 Hz, and to eight bits of mu-law."""
    narrow = signal.sosfiltfilt(signal.butter(6, [300, 3400], "bandpass", fs=RATE, output="sos"), speech)
    compressed = np.sign(narrow) * np.log1p(255 * np.abs(narrow) / np.abs(narrow).max()) / np.log(256)
    quantised = np.round(127 * compressed) / 127
    return (0.5 * np.sign(quantised) * (256 ** np.abs(quantised) - 1) / 255).astype(np.float32)


def clipped(speech: Floats, decibels: float) -> Floats:
    """Clip the speech, as if it had been recorded `decibels` too loud."""
    return np.clip(speech / np.abs(speech).max() * 10 ** (decibels / 20), -1, 1).astype(np.float32)


def other_voice(speech: Floats, octaves: float, formants: float) -> Floats:
    """Resynthesize with WORLD, which training never uses, moving F0 by `octaves` and scaling the formants."""
    stretched = soxr.resample(speech, RATE * formants, RATE).astype(np.float64)  # all higher, and faster
    f0, times = world().dio(stretched, RATE, frame_period=5 / formants, allowed_range=0.2)
    f0 = world().stonemask(stretched, f0, times, RATE)
    spectrum, noise = world().cheaptrick(stretched, f0, times, RATE), world().d4c(stretched, f0, times, RATE)
    spoken = world().synthesize(f0 * 2**octaves / formants, spectrum, noise, RATE, 5)
    return np.pad(spoken, (0, RATE))[: len(speech)].astype(np.float32)
