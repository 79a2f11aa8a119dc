"""A recording as the voice sees it, and the layout of its statistics."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.errors import InputError
from inritsu.signal.world import VocoderFeatures
from inritsu.synth.streams import STATES, FeatureStream
from inritsu.utterance import PAUSE, SILENCE

_LONGEST_SEGMENT = 20  # seconds: the search's time grows with the square of a segment's length
_PHONE = re.compile(r"-(\w+)\+")

Statistics = dict[str, Floats]  # for each stream: (phones, trees, columns)


def phones_of(labels: Sequence[str]) -> list[str]:
    """Return the central phone of each full-context label."""
    return [_PHONE.findall(label[: label.index("/")])[0] for label in labels]


def is_speech(labels: Sequence[str]) -> Bools:
    return ~np.isin(phones_of(labels), [SILENCE, PAUSE])


@dataclass(frozen=True)
class VoiceExample:
    labels: Sequence[str]  # a full context for each phone and silence
    ends: Floats  # when each phone and silence ends, in seconds, as stage 4 found
    features: VocoderFeatures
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
        """The frames between phones, (phones + 1,), pushed apart so that every phone has a frame for each state."""
        frames = len(self.features.cepstra)
        edges = np.rint([0, *(self.ends[:-1] / self.shift), frames]).astype(np.int64)
        earliest = STATES * np.arange(len(edges))
        slack = edges - earliest  # every phone has enough frames if this never decreases
        # Pushing only forwards, or only backwards, would move all the short phones one way.
        pushed_forwards = np.maximum.accumulate(slack)
        pushed_backwards = np.minimum.accumulate(slack[::-1])[::-1]
        evened = np.clip((pushed_forwards + pushed_backwards) // 2, 0, slack[-1])
        edges[1:-1] = (earliest + evened)[1:-1]
        return edges

    @cached_property
    def speech(self) -> Bools:
        """Whether each frame lies outside the silences and pauses."""
        return np.repeat(is_speech(self.labels), np.diff(self.edges))


def pack(statistics: Statistics) -> Floats:
    """Flatten statistics to one row for each phone, as archives hold them."""
    return np.hstack([stats.reshape(len(stats), -1) for stats in statistics.values()])


def unpack(matrix: Floats, streams: Sequence[FeatureStream]) -> Statistics:
    """Split the rows of `pack` back into each stream's statistics."""
    statistics = {}
    start = 0
    for stream in streams:
        stop = start + stream.trees * stream.columns
        statistics[stream.name] = matrix[:, start:stop].reshape(len(matrix), stream.trees, stream.columns)
        start = stop
    return statistics
