"""Merging the lines that were found on each channel of a recording with one speaker to a channel."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from inritsu.align.long.found import Cut
from inritsu.align.long.search import Findings
from inritsu.arrays import Floats

_BLEED = 6.0  # the least dB by which a voice is fainter in another speaker's microphone


@dataclass(frozen=True)
class ChannelConfig:
    channels: Literal["mixed", "speakers"]


def merge_channels(findings: Sequence[Findings], decibels: Sequence[Floats]) -> Findings:
    """Give each line to the channel on which it is loudest, since microphones pick up each other's speakers.

    `decibels` has the level of each frame of each channel.
    """

    def level(channel: int, start: int, stop: int) -> float:
        return float(np.quantile(decibels[channel][start : max(stop, start + 1)], 0.9))

    def is_bleed(channel: int, start: int, stop: int) -> bool:
        return any(level(other, start, stop) > level(channel, start, stop) + _BLEED for other in range(len(decibels)))

    loudest: dict[int, tuple[float, Cut]] = {}
    for channel, found in enumerate(findings):
        for cut in found.cuts:
            own = level(channel, cut.start, cut.stop)
            if cut.line not in loudest or own > loudest[cut.line][0]:
                loudest[cut.line] = own, cut._replace(channel=channel)
    others = [one for channel, found in enumerate(findings) for one in found.others if not is_bleed(channel, *one[:2])]
    cuts = sorted((cut for _, cut in loudest.values()), key=lambda cut: cut.start)
    return Findings(cuts, sorted(others, key=lambda one: one.start))
