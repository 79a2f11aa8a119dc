"""Speech with damage drawn at random, and the truth about that damage in each frame."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soxr
from numpy.random import Generator

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE
from inritsu.signal.spectra import STEP, mel_power, speech_level
from inritsu_lab.simulation import recordings, rooms
from inritsu_lab.training.phones import noises
from inritsu_lab.training.recordings.sources import Disturbances, samples_of

DRY = 30.0  # the C50, in dB, that speech with no added room is taken to have
_LEAST_SNR = 24.0  # dB, of a recording that counts as clean speech


class Damaged(NamedTuple):
    samples: Floats
    speech: Floats  # the power of the speech in each frame, other voices included
    noise: Floats  # the power of all else, music included
    other_voice: Floats  # 1 in the frames in which another voice talks
    music: float  # dB below the speech; infinite if there is none
    clarity: float  # C50 in dB


def frame_power(samples: Floats) -> Floats:
    return mel_power(samples).sum(axis=1)


def clean_stretch(rng: Generator, paths: Sequence[Path], words: bool = False) -> Floats | None:
    """Return up to 12 s of one speaker at unit power, perhaps as a higher or lower voice, or None if it is noisy."""
    samples = np.concatenate([samples_of(paths[i]) for i in rng.integers(len(paths), size=4 if words else 1)])
    power = frame_power(samples)
    if speech_level(power) < np.quantile(power, 0.05) * 10 ** (_LEAST_SNR / 10):
        return None
    loud = np.flatnonzero(power > 0.02 * speech_level(power))
    before, after = rng.exponential(12, 2).astype(int)
    samples = samples[max(loud[0] - before, 0) * STEP : (loud[-1] + after) * STEP]
    longest = round(RATE * (12 if rng.random() < 0.15 else rng.uniform(2, 5)))
    start = rng.integers(max(len(samples) - longest, 0) + 1)
    speed = rng.choice([1, rng.uniform(0.85, 1.2), rng.uniform(1.2, 1.5)], p=[0.55, 0.38, 0.07])
    samples = soxr.resample(samples[start : start + longest], RATE * speed, RATE)
    return noises.unit_power(samples[: len(samples) // STEP * STEP]) if len(samples) > RATE else None


def damage(rng: Generator, speech: Floats, other: Floats, sounds: Disturbances) -> Damaged:
    """Add any of a room, another voice, noise and music, and pass the whole through some channel."""
    length, clarity, music = len(speech), DRY, np.inf
    own = frame_power(speech)
    floor = np.quantile(own, 0.05) / own.mean()
    voice = _interruption(rng, other, length) if rng.random() < 0.38 else np.zeros(length, np.float32)
    talks = _talking(frame_power(voice))
    speech = speech + voice
    if rng.random() < 0.3:
        response = _response(rng, sounds)
        speech, clarity = rooms.in_room(speech, response), min(rooms.clarity(response), DRY)
    added = np.zeros(length, np.float32)
    if rng.random() < 0.35:
        added += _noise(rng, sounds, length) * 10 ** (-rng.triangular(-3, 12, 38) / 20)
    if rng.random() < 0.22:
        music = rng.triangular(0, 14, 28)
        added += _music(rng, sounds, length) * 10 ** (-music / 20)
    if rng.random() < 0.15:
        breath = noises.breath(rng)[:length] * 10 ** (-rng.uniform(15, 35) / 20)
        start = min(int(own.argmin()) * STEP, length - len(breath))
        speech[start : start + len(breath)] += breath
    power = frame_power(speech)
    noise = frame_power(added) + floor * power.mean()
    clean = np.maximum(power - floor * power.mean(), 0)
    return Damaged(_channel(rng, speech + added), clean, noise, talks, music, clarity)


def _talking(power: Floats) -> Floats:
    """Return 1 for each frame in which a voice of this power talks, with its short gaps closed."""
    if not power.any():
        return power
    return (np.convolve(power > 0.01 * speech_level(power[power > 0]), np.ones(7), "same") > 1).astype(np.float32)


def _interruption(rng: Generator, other: Floats, length: int) -> Floats:
    size = min(round(RATE * rng.uniform(0.7, 2.5)), len(other), length * 2 // 3)
    starts = rng.integers(len(other) - size + 1, size=2)
    said = max((other[start : start + size] for start in starts), key=np.std)
    if rng.random() < 0.15:
        said = rooms.in_room(said, rooms.room(rng))
    start = rng.integers(length - size + 1)
    return np.pad(noises.unit_power(said), (start, length - size - start)) * 10 ** (-rng.uniform(-1, 12) / 20)


def _response(rng: Generator, sounds: Disturbances) -> Floats:
    if rng.random() < 0.75:
        return rooms.room(rng)
    response = _at_some_speed(rng, samples_of(sounds.rooms[rng.integers(len(sounds.rooms))]))
    return response * np.exp(-np.arange(len(response)) / RATE * rng.choice([0, rng.uniform(0, 20)]))


def _noise(rng: Generator, sounds: Disturbances, length: int) -> Floats:
    kind = rng.random()
    if kind < 0.6:
        return _stretch(rng, sounds.noises, length)
    if kind < 0.9:
        return (noises.hiss, noises.hiss, noises.gusts, noises.hum)[rng.integers(4)](rng, length)
    knocks = np.zeros(length)
    for start in rng.integers(length - STEP, size=rng.integers(2, 20)):
        knock = noises.knock(rng)[: length - start]
        knocks[start : start + len(knock)] += knock
    return noises.unit_power(knocks)


def _music(rng: Generator, sounds: Disturbances, length: int) -> Floats:
    if rng.random() < 0.5:
        return _stretch(rng, sounds.music, length)
    tune = noises.tune(rng, length + RATE)[RATE:]
    return noises.unit_power(_coloured(rng, rooms.in_room(tune, rooms.room(rng)) if rng.random() < 0.6 else tune, 5))


def _stretch(rng: Generator, paths: Sequence[Path], length: int) -> Floats:
    """Return a stretch of one of these sounds, at another pitch and with another colour."""
    while True:
        sound = samples_of(paths[int(rng.integers(len(paths)))])
        looped = sound.take(rng.integers(len(sound)) + np.arange(2 * length), mode="wrap")
        stretch = _at_some_speed(rng, looped)[:length]
        if stretch.std() > 0.1 * sound.std():
            return noises.unit_power(_coloured(rng, stretch, 4))


def _at_some_speed(rng: Generator, samples: Floats) -> Floats:
    return soxr.resample(samples, RATE * 2 ** rng.uniform(-0.6, 0.7), RATE, "LQ")


def _coloured(rng: Generator, samples: Floats, ripple_db: float) -> Floats:
    size = 1 << len(samples).bit_length()
    response = noises.random_response(rng, np.fft.rfftfreq(size, 1 / RATE), ripple_db, tilt_db=ripple_db / 2)
    return np.fft.irfft(np.fft.rfft(samples, size) * response)[: len(samples)].astype(np.float32)


def _channel(rng: Generator, samples: Floats) -> Floats:
    kind = rng.random()
    if kind < 0.05:
        return recordings.telephone(samples)
    if kind < 0.1:
        return recordings.clipped(samples, rng.uniform(3, 24))
    return _coloured(rng, samples, 2) if kind < 0.35 else samples.astype(np.float32)
