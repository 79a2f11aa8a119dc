"""What the prosody models learn from and what they predict: timed phones with an F0 contour."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from inritsu.arrays import Bools, Floats
from inritsu.errors import InputError
from inritsu.utterance import FRAME_SHIFT, Mora, Phone, Utterance

EDGE_SILENCE = 0.15  # seconds before and after predicted speech
_DEFAULT_PAUSE = 0.3  # seconds, for a speaker who made none
_MIN_VOICED = 5  # frames
_SMOOTHING, _SURROUNDINGS = 5, 61  # voiced frames in the two running medians
_OUTLIER = 0.5  # a frame this many octaves from the F0 around it is a tracking error or creak


class Prosody(NamedTuple):
    utterance: Utterance  # with times
    pitch: Floats  # at each frame, in octaves above the speaker's median. NaN where a recording does not show it

    def hertz(self, median: float, voiceless: Collection[str]) -> Floats:
        """Return F0 in Hz for a vocoder, with 0 in silences and voiceless phones."""
        frames = len(self.pitch)
        voiced = in_phones(self.utterance, frames) & ~in_phones(self.utterance, frames, voiceless)
        return np.where(voiced, median * 2**self.pitch, 0.0)


def observed(utterance: Utterance, f0: Floats, median: float, sonorants: Collection[str]) -> Prosody:
    """Return a recording's intonation. Obstruents bend F0, so only the F0 of sonorants counts."""
    steady = np.flatnonzero((f0 > 0) & in_phones(utterance, len(f0), sonorants))
    if len(steady) < _MIN_VOICED:
        raise InputError("no pitch was found in it; is it whispered or silent? If not, see conf/pitch.conf")
    octaves = median_filter(np.log2(f0[steady] / median), _SMOOTHING, mode="nearest")
    near = np.abs(octaves - median_filter(octaves, _SURROUNDINGS, mode="reflect")) < _OUTLIER
    pitch = np.full(len(f0), np.nan)
    pitch[steady[near]] = octaves[near]
    return Prosody(utterance, pitch)


def frame(seconds: float) -> int:
    return round(seconds / FRAME_SHIFT)


def frame_times(count: int) -> Floats:
    """Return the time of each frame's middle, in seconds."""
    return (np.arange(count) + 0.5) * FRAME_SHIFT


def spoken(utterance: Utterance) -> list[Phone]:
    """Return the utterance's phones, without silences."""
    return [phone for mora in utterance.morae for phone in mora.phones]


def lengths(phones: Iterable[Phone]) -> Floats:
    """Return each phone's duration in seconds, which is at least one frame."""
    return np.array([max(phone.end - phone.start, FRAME_SHIFT) for phone in phones])


def pause_lengths(utterance: Utterance) -> Floats:
    """Return the seconds of silence after each mora. The silence after the last mora counts as 0."""
    return np.array([after.start - mora.end for mora, after in pairwise(utterance.morae)] + [0.0])


def typical_pause(pauses: Floats) -> float:
    """Return the median of the pauses that are longer than 0, or a default if there are none."""
    return float(np.median(pauses[pauses > 0])) if (pauses > 0).any() else _DEFAULT_PAUSE


def in_phones(utterance: Utterance, frames: int, symbols: Collection[str] | None = None) -> Bools:
    """Return, for each frame, whether it lies in a phone with one of these symbols, or by default in any phone."""
    inside = np.zeros(frames, bool)
    for phone in spoken(utterance):
        inside[frame(phone.start) : frame(phone.end)] = symbols is None or phone.symbol in symbols
    return inside


def timed(utterance: Utterance, durations: Floats, pauses: Floats) -> Utterance:
    """Return the utterance with new times, in whole frames.

    `durations` is (phones,) and `pauses` (morae,), in seconds. A mora's pause counts only if it ends a breath group.
    """
    frames_of_phones = iter(np.maximum(np.rint(durations / FRAME_SHIFT), 1).astype(int).tolist())
    after_pause = utterance.pauses - {0}
    now = frame(EDGE_SILENCE)
    morae = []
    for i, mora in enumerate(utterance.morae):
        if i in after_pause:
            now += max(frame(pauses[i - 1]), 1)
        phones = []
        for phone in mora.phones:
            end = now + next(frames_of_phones)
            phones.append(Phone(phone.symbol, round(now * FRAME_SHIFT, 4), round(end * FRAME_SHIFT, 4)))
            now = end
        morae.append(Mora(mora.text, tuple(phones)))
    spans = zip(utterance.words, pairwise(utterance.word_edges), strict=True)
    words = tuple(word._replace(morae=tuple(morae[start:stop])) for word, (start, stop) in spans)
    return replace(utterance, words=words, duration=round(now * FRAME_SHIFT + EDGE_SILENCE, 4))


def time_map(target: Utterance, source: Utterance, frames: int) -> Floats:
    """Return, for each frame of `target`, the matching fractional frame in `source`, another timing of the sentence."""
    seconds = np.interp(frame_times(frames), _phone_edges(target), _phone_edges(source))
    return seconds / FRAME_SHIFT - 0.5


def _phone_edges(utterance: Utterance) -> Floats:
    return np.ravel([(phone.start, phone.end) for phone in spoken(utterance)])


def on_timing_of(natural: Prosody, predicted: Prosody) -> Floats:
    """Return the predicted pitch, stretched phone by phone to the natural timing."""
    places = time_map(natural.utterance, predicted.utterance, len(natural.pitch))
    return np.interp(places, np.arange(len(predicted.pitch)), predicted.pitch)
