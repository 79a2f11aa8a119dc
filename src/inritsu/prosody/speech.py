"""What the prosody models learn from and what they predict: timed phones with an F0 contour."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from inritsu.arrays import Bools, Floats, Ints
from inritsu.errors import InputError
from inritsu.utterance import FRAME_SHIFT, Mora, Phone, Utterance

EDGE_SILENCE = 0.15  # seconds before and after predicted speech
_DEFAULT_PAUSE = 0.3  # seconds, for a speaker who made none
_MIN_VOICED = 5  # frames
_OUTLIER = 0.5  # octaves from the F0 around it, at which a frame is a tracking error or creak


class Prosody(NamedTuple):
    utterance: Utterance  # with times
    pitch: Floats  # at each frame, in octaves above the speaker's median. NaN where a recording does not show it

    def hertz(self, median: float, voiceless: Collection[str]) -> Floats:
        """F0 for a vocoder, with 0 in silences and voiceless phones."""
        silent = ~in_phones(self.utterance, len(self.pitch)) | in_phones(self.utterance, len(self.pitch), voiceless)
        return np.where(silent, 0.0, median * 2**self.pitch)


def observed(utterance: Utterance, f0: Floats, median: float, sonorants: Collection[str]) -> Prosody:
    """A recording's intonation. Obstruents bend F0, so only that of the sonorants counts."""
    steady = np.flatnonzero((f0 > 0) & in_phones(utterance, len(f0), sonorants))
    if len(steady) < _MIN_VOICED:
        raise InputError("no pitch was found in it; is it whispered or silent? If not, see conf/pitch.conf")
    octaves = median_filter(np.log2(f0[steady] / median), 5, mode="nearest")
    near = np.abs(octaves - median_filter(octaves, 61, mode="reflect")) < _OUTLIER
    pitch = np.full(len(f0), np.nan)
    pitch[steady[near]] = octaves[near]
    return Prosody(utterance, pitch)


def frame(seconds: float) -> int:
    return round(seconds / FRAME_SHIFT)


def frame_times(count: int) -> Floats:
    """The middle of each frame."""
    return (np.arange(count) + 0.5) * FRAME_SHIFT


def spoken(utterance: Utterance) -> list[Phone]:
    return [phone for mora in utterance.morae for phone in mora.phones]


def lengths(phones: Iterable[Phone]) -> Floats:
    return np.array([max(phone.end - phone.start, FRAME_SHIFT) for phone in phones])


def pause_lengths(utterance: Utterance) -> Floats:
    """The silence after each mora, in seconds. That after the last is no pause, and counts as 0."""
    return np.array([b.start - a.end for a, b in zip(utterance.morae, utterance.morae[1:], strict=False)] + [0.0])


def typical_pause(pauses: Floats) -> float:
    """The median of those that are not 0."""
    return float(np.median(pauses[pauses > 0])) if (pauses > 0).any() else _DEFAULT_PAUSE


def in_phones(utterance: Utterance, frames: int, symbols: Collection[str] | None = None) -> Bools:
    """Which frames lie in one of these phones, or in any."""
    inside = np.zeros(frames, bool)
    for phone in spoken(utterance):
        inside[frame(phone.start) : frame(phone.end)] = symbols is None or phone.symbol in symbols
    return inside


def timed(utterance: Utterance, durations: Floats, pauses: Floats) -> Utterance:
    """With a duration for each phone, and after each mora that ends a breath group its pause, in whole frames."""
    frames, starts = iter(np.maximum(np.rint(durations / FRAME_SHIFT), 1).astype(int).tolist()), utterance.pauses
    now, morae = frame(EDGE_SILENCE), []
    for i, mora in enumerate(utterance.morae):
        now += max(frame(pauses[i - 1]), 1) if i and i in starts else 0
        phones = []
        for phone in mora.phones:
            start, now = now, now + next(frames)
            phones.append(Phone(phone.symbol, round(start * FRAME_SHIFT, 4), round(now * FRAME_SHIFT, 4)))
        morae.append(Mora(mora.text, tuple(phones)))
    spans = zip(utterance.words, utterance.word_edges, utterance.word_edges[1:], strict=False)
    words = tuple(word._replace(morae=tuple(morae[a:b])) for word, a, b in spans)
    return replace(utterance, words=words, duration=round(now * FRAME_SHIFT + EDGE_SILENCE, 4))


def time_map(target: Utterance, source: Utterance, frames: int) -> Floats:
    """For each frame of one timing of a sentence, the matching place in another, as a fractional frame."""
    ours, theirs = (np.ravel([phone[1:] for phone in spoken(utterance)]) for utterance in (target, source))
    return np.interp(frame_times(frames), ours, theirs) / FRAME_SHIFT - 0.5


def on_timing_of(natural: Prosody, predicted: Prosody) -> Floats:
    """The predicted pitch, stretched phone by phone to lie over the natural one."""
    places = time_map(natural.utterance, predicted.utterance, len(natural.pitch))
    return np.interp(places, np.arange(len(predicted.pitch)), predicted.pitch)


def one_hot(factors: Ints, levels: Sequence[int]) -> Bools:
    """A column for each level of each factor."""
    return np.hstack([factors[:, [i]] == np.arange(count) for i, count in enumerate(levels)])
