"""A long take as people record one, put together from sentences whose times are then known."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE

Span = tuple[float, float]
_SHORTEST_GAP = 0.15  # seconds
_TOLERANCE, _WIDEST_MARGIN = 0.03, 0.5


class Mishaps(NamedTuple):
    """The share of the lines that suffers each kind of mishap."""

    skipped: float = 0.03
    broken_off: float = 0.07
    after_talk: float = 0.04
    retaken: float = 0.02


class LongTake(NamedTuple):
    samples: Floats
    spans: dict[int, Span]  # the span of the take to keep, for each line that was said
    speech: list[Span]  # the spans of everything that was said, in order

    def is_cut_rightly(self, line: int, start: float, end: float) -> bool:
        """Tell whether a cut has all of the line, no other speech, and at most half a second on each side."""
        first, last = self.spans[line]
        before = max((stop for _, stop in self.speech if stop <= first), default=0)
        after = min((begin for begin, _ in self.speech if begin >= last), default=np.inf)
        starts_well = max(before - _TOLERANCE, first - _WIDEST_MARGIN) <= start <= first + _TOLERANCE
        return starts_well and last - _TOLERANCE <= end <= min(after + _TOLERANCE, last + _WIDEST_MARGIN)

    def score(self, cuts: Mapping[int, Span]) -> dict[str, int]:
        right = sum(self.is_cut_rightly(line, *cuts[line]) for line in self.spans.keys() & cuts.keys())
        return {"spoken": len(self.spans), "right": right, "skipped_with_clip": len(cuts.keys() - self.spans.keys())}


def long_take(rng: Generator, lines: Sequence[Floats], talk: Sequence[Floats], mishaps: Mishaps) -> LongTake:
    """Join `lines` and `talk`, both trimmed to their speech, into a take with each kind of mishap at least once."""
    order = iter(rng.permutation(len(lines)).tolist())
    skipped, broken_off, after_talk, retaken = (
        {next(order) for _ in range(int(np.ceil(share * len(lines))))} for share in mishaps
    )
    pieces, speech, spans = [np.zeros(RATE, np.float32)], list[Span](), {}

    def say(samples: Floats) -> Span:
        start = sum(map(len, pieces)) / RATE
        gap = _SHORTEST_GAP + rng.exponential(0.5) * (rng.random() < 0.85)
        pieces.extend([0.05 * samples / samples.std(), np.zeros(round(gap * RATE), np.float32)])
        speech.append((start, start + len(samples) / RATE))
        return speech[-1]

    for line, samples in enumerate(lines):
        if line in after_talk:
            say(talk[int(rng.integers(len(talk)))])
        if line in broken_off:
            begun = samples[: int(len(samples) * rng.uniform(0.25, 0.75))]
            begun = begun[: np.flatnonzero(np.abs(begun) > 0.05 * np.abs(begun).max())[-1]]  # not inside a pause
            say(begun * np.minimum(np.arange(len(begun))[::-1] / (0.02 * RATE), 1))
        if line in retaken:
            say(samples)
        if line not in skipped:
            spans[line] = say(samples)
    samples = np.concatenate(pieces)
    return LongTake((samples + 2e-4 * rng.standard_normal(len(samples))).astype(np.float32), spans, speech)
