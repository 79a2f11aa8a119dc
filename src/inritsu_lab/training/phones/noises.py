"""Synthetic sounds that are not speech. Each has unit power while it sounds."""

import numpy as np
from numpy.random import Generator

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE

_TABLE = 2048  # samples in one period of a note's waveform


def unit_power(samples: Floats) -> Floats:
    return (samples / (np.sqrt(np.mean(samples**2)) + 1e-12)).astype(np.float32)


def random_response(rng: Generator, hz: Floats, ripple_db: float, tilt_db: float) -> Floats:
    """Return a smooth gain at each frequency: a slope of up to `tilt_db` an octave, with bumps of about `ripple_db`."""
    octaves = np.log2(np.maximum(hz, 40) / 1000)
    knots = np.linspace(octaves[0], octaves[-1], rng.integers(4, 14))
    decibels = np.interp(octaves, knots, rng.normal(0, ripple_db, len(knots)))
    return 10 ** ((decibels + rng.uniform(-tilt_db, tilt_db) * octaves) / 20)


def hiss(rng: Generator, length: int, ripple_db: float = 5) -> Floats:
    """Return steady noise of any colour, from rumble to tape hiss."""
    hz = np.fft.rfftfreq(length, 1 / RATE)
    response = random_response(rng, hz, ripple_db, tilt_db=5) / np.maximum(hz, 60) ** 0.35
    return unit_power(np.fft.irfft(np.fft.rfft(rng.standard_normal(length)) * response, length))


def gusts(rng: Generator, length: int) -> Floats:
    """Return two noises that swell and fade independently."""

    def swell() -> Floats:
        knots = rng.normal(0, 0.7, 2 + int(length / RATE * rng.uniform(0.5, 6)))
        return np.exp(np.interp(np.linspace(0, len(knots) - 1, length), np.arange(len(knots)), knots))

    return unit_power(hiss(rng, length) * swell() + hiss(rng, length) * swell())


def hum(rng: Generator, length: int) -> Floats:
    """Return the hum of the mains, or of a motor."""
    hz = rng.choice([50, 60, 100, 120, rng.uniform(40, 400)])
    return unit_power(_tone(_waveform(rng, hz), np.full(length, hz)) + rng.uniform(0, 0.2) * hiss(rng, length))


def tune(rng: Generator, length: int) -> Floats:
    """Return a tune of one to four instruments in one key, and perhaps drums."""
    beat = rng.uniform(0.12, 0.5)
    scale = rng.uniform(0, 12) + np.add.outer(12 * np.arange(5), [0, 2, 4, 5, 7, 9, 11]).ravel()
    parts = [rng.uniform(0.3, 1) * _melody(rng, length, beat, scale) for _ in range(rng.integers(1, 5))]
    if rng.random() < 0.5:
        parts.append(rng.uniform(0.2, 1) * _drums(rng, length, beat))
    return unit_power(np.sum(parts, axis=0))


def breath(rng: Generator) -> Floats:
    length = int(RATE * rng.uniform(0.15, 0.6))
    hz = np.fft.rfftfreq(length, 1 / RATE)
    centres = rng.uniform([500, 1300, 2300, 3400], [1000, 2000, 3200, 5000])
    resonances = (rng.uniform(0.2, 1, 4) / (1 + ((hz[:, None] - centres) / rng.uniform(100, 400, 4)) ** 2)).sum(axis=1)
    noise = np.fft.irfft(np.fft.rfft(rng.standard_normal(length)) * resonances, length)
    return unit_power(noise * np.hanning(length) ** rng.uniform(0.4, 1.5))


def knock(rng: Generator) -> Floats:
    """Return a sudden sound that dies away, from the click of a mouse to a cough."""
    length = int(RATE * np.exp(rng.uniform(np.log(0.01), np.log(0.5))))
    return unit_power(hiss(rng, length, ripple_db=9) * np.exp(-np.linspace(0, rng.uniform(2, 6), length)))


def _waveform(rng: Generator, highest_hz: float) -> Floats:
    """Return one period of a random timbre, with no harmonic above the Nyquist frequency."""
    harmonics = np.arange(1, max(2, min(40, int(RATE / 2 / highest_hz))))
    amplitudes = harmonics ** -rng.uniform(0.3, 3) * np.exp(rng.normal(0, 0.7, len(harmonics)))
    spectrum = np.append(0, amplitudes * np.exp(2j * np.pi * rng.random(len(harmonics))))
    return unit_power(np.fft.irfft(spectrum, _TABLE))


def _tone(waveform: Floats, hz: Floats) -> Floats:
    return waveform[(np.cumsum(hz) * (_TABLE / RATE)).astype(np.int64) % _TABLE]


def _melody(rng: Generator, length: int, beat: float, scale: Floats) -> Floats:
    lowest = rng.integers(0, len(scale) - 9)
    pitches = 55 * 2 ** (scale[lowest : lowest + 9] / 12)
    waveform = _waveform(rng, pitches[-1])
    attack = np.exp(rng.uniform(np.log(0.003), np.log(0.15)))
    decay = np.exp(rng.uniform(np.log(0.1), np.log(5)))
    vibrato = rng.choice([0, 0.01]) * rng.random()
    beats = rng.choice([1, 2, 4])
    result, start = np.zeros(length), 0
    while start < length:
        step = int(RATE * beat * beats * rng.choice([0.5, 1, 1, 2]))
        time = np.arange(min(int(step * rng.uniform(0.7, 2)), length - start)) / RATE
        envelope = np.minimum(time / attack, 1) * np.exp(-time / decay) * np.minimum((time[-1] - time) / 0.02, 1)
        hz = rng.choice(pitches) * (1 + vibrato * np.sin(2 * np.pi * 5.5 * time))
        result[start : start + len(time)] += envelope * _tone(waveform, hz) * (rng.random() < 0.9)
        start += step
    return unit_power(result)


def _drums(rng: Generator, length: int, beat: float) -> Floats:
    kit = [knock(rng) for _ in range(3)]
    result = np.zeros(length)
    for start in range(0, length, int(RATE * beat)):
        hit = kit[rng.integers(len(kit))][: length - start]
        result[start : start + len(hit)] += hit
    return unit_power(result)
