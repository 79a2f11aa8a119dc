"""A recording as the voice sees it, and the layout of its statistics."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.errors import InputError
from inritsu.signal.world import Features
from inritsu.synth.streams import STATES, Stream
from inritsu.utterance import PAUSE, SILENCE

_LONGEST_SEGMENT = 20  # seconds: the search takes time by the square of this
_PHONE = re.compile(r"-(\w+)\+")

Statistics = dict[str, Floats]  # for each stream, by phone, tree and column


def phones_of(labels: Sequence[str]) -> list[str]:
    return [_PHONE.findall(label[: label.index("/")])[0] for label in labels]


def is_speech(labels: Sequence[str]) -> Bools:
    return ~np.isin(phones_of(labels), [SILENCE, PAUSE])


@dataclass(frozen=True)
class Example:
    labels: Sequence[str]  # a full context for each phone and silence
    ends: Floats  # of those, in seconds, as stage 4 found them
    features: Features
    shift: float

    def check(self) -> None:
        if len(self.features.cepstra) < STATES * len(self.labels):
            raise InputError(
                f"it is too fast for the voice, whose phones take {1000 * STATES * self.shift:.0f} ms or more;"
                " check its transcript, or lower --frame-shift in conf/voice.conf"
            )
        if (longest := np.diff(self.ends, prepend=0).max()) > _LONGEST_SEGMENT:
            raise InputError(f"a silence or a phone in it lasts {longest:.0f} s; cut it out of the recording")
        if np.isfinite(self.features.log_f0[self.speech]).sum() < STATES:
            raise InputError("no pitch was found in its speech; is it whispered? If not, see conf/pitch.conf")

    @cached_property
    def edges(self) -> Ints:
        """The frames between phones, pushed apart where a phone would have fewer frames than states."""
        frames, least = len(self.features.cepstra), STATES * np.arange(len(self.labels) + 1)
        spare = np.rint(np.r_[0, self.ends[:-1] / self.shift, frames]).astype(np.int64) - least
        # Pushing only forwards, or only backwards, would move all the short phones one way.
        forwards, backwards = np.maximum.accumulate(spare), np.minimum.accumulate(spare[::-1])[::-1]
        inner = np.clip((forwards + backwards)[1:-1] // 2, 0, frames - least[-1])
        return np.r_[0, inner + least[1:-1], frames]

    @cached_property
    def speech(self) -> Bools:
        """The frames outside silences."""
        return np.repeat(is_speech(self.labels), np.diff(self.edges))


def pack(statistics: Statistics) -> Floats:
    """One row for each phone, as archives hold them."""
    return np.hstack([stats.reshape(len(stats), -1) for stats in statistics.values()])


def unpack(matrix: Floats, streams: Sequence[Stream]) -> Statistics:
    parts = np.hsplit(matrix, np.cumsum([stream.trees * stream.columns for stream in streams])[:-1])
    return {s.name: part.reshape(len(matrix), s.trees, s.columns) for s, part in zip(streams, parts, strict=True)}
