"""Training examples: a few seconds of aligned speech, in another voice, room and channel each time.

Examples may be spliced anew at their vowels, so that a network does not learn its few sentences by heart.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from scipy import fft

from inritsu.align.neural.features import BANDS, STEP, SUBSAMPLING, log_mel
from inritsu.align.neural.states import QUIET, PhoneStates
from inritsu.arrays import Floats, Ints
from inritsu.signal.audio import HOP, RATE
from inritsu_lab.training.phones import noises
from inritsu_lab.training.phones.clips import LABELS_PER_FRAME, AlignedClip, spliced
from inritsu_lab.training.phones.voices import change_voice

FRAMES = 300  # frames of the network in each example of a batch
_BLOCK, _LEAD = FRAMES * STEP, 1000  # samples that are filtered at a time, and room for ringing before them
_FFT = 1 << 16  # long enough for a block, its lead and its reverberation
_HZ = np.fft.rfftfreq(_FFT, 1 / RATE)
_BANK = 300  # sounds or filters of each kind, made once
_SPEAKER_POWER = 0.7  # a speaker is drawn in proportion to their amount of speech to this power


class PhoneExample(NamedTuple):
    speaker: str  # empty if nobody speaks
    samples: Floats
    features: Floats  # (frames, BANDS)
    labels: Ints  # (frames, 2): the right output in each half of each frame


class Examples:
    def __init__(
        self, clips: Sequence[AlignedClip], states: PhoneStates, seed: int, splicing: float, crowds: bool
    ) -> None:
        """Draw from `clips`, given in order of recording. The share `splicing` of the examples is spliced nonsense."""
        self._splicing = splicing
        self.clips, self.states, self.rng = clips, states, np.random.default_rng(seed)
        spoken = [np.count_nonzero(clip.labels != QUIET) for clip in clips]
        totals: Counter[str] = Counter()
        for clip, amount in zip(clips, spoken, strict=True):
            totals[clip.speaker] += int(amount)
        weights = np.array([totals[clip.speaker] ** (_SPEAKER_POWER - 1) for clip in clips]) * spoken
        self._cumulative = np.cumsum(weights / weights.sum())
        self._of_speaker: dict[str, list[AlignedClip]] = {name: [] for name in totals}
        self._places = []  # the index of each clip among its speaker's clips
        for clip in clips:
            self._places.append(len(self._of_speaker[clip.speaker]))
            self._of_speaker[clip.speaker].append(clip)
        rng = self.rng
        kinds = (noises.hiss, noises.gusts, noises.hum, noises.tune, noises.tune, noises.tune)
        self._backgrounds = [kind(rng, 2 * _FFT) for kind in kinds for _ in range(_BANK // 2)]
        if crowds:
            self._backgrounds += [self._crowd() for _ in range(_BANK // 2)]
        self._events = [kind(rng) for kind in (noises.breath, noises.knock) for _ in range(_BANK)]
        self._rooms = [_room(rng) for _ in range(_BANK)]
        self._channels = [_channel(rng) for _ in range(3 * _BANK)]

    def batch(self, size: int) -> tuple[Floats, Ints]:
        """Return features (size, FRAMES, BANDS), and the right outputs in each half of each frame (size, FRAMES, 2)."""
        examples = [self.example(FRAMES) for _ in range(size)]
        return np.stack([one.features for one in examples]), np.stack([one.labels for one in examples])

    def example(self, frames: int) -> PhoneExample:
        rng, length = self.rng, frames * STEP
        if rng.random() < 0.03:  # no speech at all
            speaker, samples, labels = "", self._background(length), np.full(length // HOP, QUIET)
        else:
            speaker, samples, labels = self._speech(length)
            self._add_events(samples, labels)
        samples = self._recorded(samples)
        features = log_mel(samples, gain=10 ** rng.normal(0, 0.35)) @ _warp(rng)
        for _ in range(rng.integers(3)):  # SpecAugment's masks of bands
            low = rng.integers(BANDS)
            features[:, low : low + rng.integers(1, 7)] = features.mean()
        return PhoneExample(speaker, samples, features, labels.reshape(frames, SUBSAMPLING))

    def _crowd(self) -> Floats:
        talkers = (self.clips[i] for i in self.rng.integers(len(self.clips), size=self.rng.integers(6, 14)))
        talk = (np.resize(clip.samples / clip.level, 2 * _FFT) for clip in talkers)
        return noises.unit_power(np.sum([np.roll(one, self.rng.integers(_FFT)) for one in talk], axis=0))

    def _speech(self, length: int) -> tuple[str, Floats, Ints]:
        """Return a speaker, their clips end to end at unit power, and the right output for each 5 ms."""
        rng = self.rng
        drawn = int(np.searchsorted(self._cumulative, rng.random() * self._cumulative[-1]))
        others, place = self._of_speaker[self.clips[drawn].speaker], self._places[drawn]
        voice, is_spliced = self._voice(others[place]), rng.random() < self._splicing
        pieces, labels, wanted = [], [], length // HOP
        while wanted > 0:
            clip = spliced(rng, others, place, self.states, int(wanted * voice[2]) + 8) if is_spliced else others[place]
            piece, piece_labels = self._piece(clip, wanted, *voice)
            gap = int(rng.exponential(length / HOP / 15)) if rng.random() < 0.4 else 0
            lead = rng.integers(gap + 1)
            pieces.append(np.pad(piece, (lead * HOP, (gap - lead) * HOP)))
            labels.append(np.pad(piece_labels, (lead, gap - lead), constant_values=QUIET))
            wanted -= len(labels[-1])
            place = int(rng.integers(len(others)))
        return others[0].speaker, np.concatenate(pieces)[:length], np.concatenate(labels)[: length // HOP]

    def _voice(self, clip: AlignedClip) -> tuple[float, float, float]:
        """Draw factors of F0, the formants and the speaking rate."""
        rng, draw = self.rng, self.rng.random()
        if draw < 0.15:
            return 1.0, 1.0, 1.0
        if draw < 0.5:
            speed = np.exp(rng.uniform(-0.16, 0.2))
            return speed, speed, speed
        own = np.median(clip.f0[clip.f0 > 0]) if clip.f0.any() else 180.0
        low, high = (280, 700) if draw < 0.78 else (65, 280)  # Hz: character voices and children, or adults
        pitch = np.clip(np.exp(rng.uniform(np.log(low), np.log(high))) / own, 0.5, 3.5)
        formants = np.clip(pitch ** rng.uniform(0.1, 0.42) * np.exp(rng.normal(0, 0.05)), 0.75, 1.6)
        return float(pitch), float(formants), float(np.exp(rng.uniform(-0.25, 0.25)))

    def _piece(
        self, clip: AlignedClip, wanted: int, pitch: float, formants: float, tempo: float
    ) -> tuple[Floats, Ints]:
        """Return up to about `wanted` frames of 5 ms of a clip's speech and nearby silence, and their labels."""
        rng, per_frame = self.rng, LABELS_PER_FRAME
        spoken = np.flatnonzero(clip.labels[::per_frame] != QUIET)
        if not len(spoken) or len(clip.f0) < 8:
            return np.zeros(HOP, np.float32), np.array([QUIET])
        margins = rng.exponential(50, 2).astype(int)
        start, stop = max(spoken[0] - margins[0], 0), min(spoken[-1] + 1 + margins[1], len(clip.f0))
        length = int(wanted * tempo) + 8
        if (spare := stop - start - length) > 0:  # the ends of a clip are drawn more often than their share
            start += np.clip(rng.integers(-length // 3, spare + length // 3), 0, spare)
            stop = start + length
        samples = change_voice(clip.samples[start * HOP : stop * HOP], clip.f0[start:stop], pitch, formants, tempo)
        count = len(samples) // HOP
        milliseconds = ((start + (np.arange(count) + 0.5) * tempo) * per_frame).astype(int)
        return samples[: count * HOP] / clip.level, clip.labels[np.minimum(milliseconds, len(clip.labels) - 1)]

    def _add_events(self, samples: Floats, labels: Ints) -> None:
        """Add breaths, clicks and coughs in place, where nobody speaks."""
        rng = self.rng
        for _ in range(rng.poisson(len(samples) / RATE)):
            event = self._events[rng.integers(len(self._events))]
            start = rng.integers(len(samples) - len(event))
            if (labels[start // HOP : (start + len(event)) // HOP + 1] == QUIET).all():
                samples[start : start + len(event)] += event * _amplitude(rng.uniform(-35, 0))

    def _background(self, length: int) -> Floats:
        sound = self._backgrounds[self.rng.integers(len(self._backgrounds))]
        return np.resize(np.roll(sound, self.rng.integers(len(sound))), length)

    def _recorded(self, samples: Floats) -> Floats:
        """Simulate recording: a room, other sounds, and a microphone that may clip."""
        rng = self.rng
        if rng.random() < 0.3:
            samples = _filtered(samples, self._rooms[rng.integers(len(self._rooms))])
        for _ in range(rng.choice(3, p=[0.35, 0.5, 0.15])):
            samples = samples + self._background(len(samples)) * _amplitude(-rng.uniform(5, 38))
        if rng.random() < 0.8:
            samples = _filtered(samples, self._channels[rng.integers(len(self._channels))])
        if rng.random() < 0.1:
            limit = np.abs(samples).max() * rng.uniform(0.08, 0.6)
            samples = np.clip(samples, -limit, limit)
        return samples


def _filtered(samples: Floats, response: Floats) -> Floats:
    """Filter the samples with a frequency response, by overlap-add."""
    result = np.zeros(len(samples) + _FFT, np.float32)
    for start in range(0, len(samples), _BLOCK):
        block = np.pad(samples[start : start + _BLOCK], (_LEAD, 0))
        result[start : start + _FFT] += fft.irfft(fft.rfft(block, _FFT) * response)
    return result[_LEAD : _LEAD + len(samples)]


def _warp(rng: Generator) -> Floats:
    """Return a matrix (BANDS, BANDS) that reads bands a little off centre, as if formants moved separately."""
    bands = np.arange(BANDS)
    shifts = np.interp(bands, np.linspace(0, BANDS - 1, 6), [0, *rng.normal(0, 0.6, 4), 0])
    return np.maximum(1 - np.abs(bands[:, None] - np.clip(bands + shifts, 0, BANDS - 1)), 0).astype(np.float32)


def _amplitude(decibels: float) -> np.float32:
    return np.float32(10 ** (decibels / 20))


def _room(rng: Generator) -> Floats:
    """Return a room's frequency response: a direct sound, then decaying noise (Polack's model of reverberation)."""
    rt60 = rng.uniform(0.15, 0.9)
    time = np.arange(RATE) / RATE
    tail = rng.standard_normal(RATE) * 10 ** (-3 * time / rt60) * (time > rng.uniform(0.002, 0.02))
    colour = noises.random_response(rng, _HZ, ripple_db=2, tilt_db=2)
    direct_to_reverberant = rng.uniform(-2, 15)
    response = 1 + fft.rfft(tail / np.linalg.norm(tail), _FFT) * colour * _amplitude(-direct_to_reverberant)
    return (response / np.sqrt(np.mean(np.abs(response) ** 2))).astype(np.complex64)


def _channel(rng: Generator) -> Floats:
    """Return a microphone's frequency response, at times limited as by a telephone or a low sampling rate."""
    response = noises.random_response(rng, _HZ, ripple_db=3.5, tilt_db=2.5)
    draw = rng.random()
    if draw < 0.2:
        response /= 1 + (_HZ / rng.uniform(3300, 4000 if draw < 0.13 else 7000)) ** rng.choice([16, 60])
    if draw < 0.1 or draw > 0.9:
        response /= 1 + (rng.uniform(100, 400) / np.maximum(_HZ, 1)) ** 4
    return response.astype(np.float32)
