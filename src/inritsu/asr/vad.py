"""Voice activity detection: the stretches that hold speech, by the Silero model that the runtime brings."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE

Span = tuple[float, float]  # a start and an end, in seconds
LONGEST = 20.0  # the most seconds of speech in a stretch
BETWEEN_CLIPS, WITHIN_CLIP = 0.7, 2.0  # seconds of pause that end a stretch: in a long recording, and in one utterance
_FRAME = 512  # samples
FRAME_SECONDS = _FRAME / RATE
_BLOCK, _LEAD = 960, 32  # frames in a block, which is levelled by itself, and frames before it for the model to settle
_PEAK, _MOST_GAIN = 0.5, 100.0
_ONSET, _OFFSET = 0.5, 0.25  # speech is a run of probabilities above _OFFSET that reaches _ONSET
_SHORTEST, _MARGIN = 0.15, 0.25  # seconds


def speech_probabilities(blocks: Iterable[Floats]) -> Floats:
    """Return the probability of speech in each frame of a recording at 16 kHz, which comes in pieces of any size."""
    from faster_whisper.vad import get_vad_model

    found = [np.zeros(0, np.float32)]
    for samples, lead in _overlapping(blocks):
        gain = np.float32(_PEAK / max(np.abs(samples).max(), _PEAK / _MOST_GAIN))
        found.append(get_vad_model()(np.pad(gain * samples, (0, -len(samples) % _FRAME))).ravel()[lead:])
    return np.concatenate(found)


def _overlapping(blocks: Iterable[Floats]) -> Iterator[tuple[Floats, int]]:
    waiting, lead = np.zeros(0, np.float32), 0
    for block in blocks:
        waiting = np.concatenate([waiting, block])
        while len(waiting) >= (size := (lead + _BLOCK) * _FRAME):
            yield waiting[:size], lead
            waiting, lead = waiting[size - _LEAD * _FRAME :], _LEAD
    if len(waiting) > lead * _FRAME:
        yield waiting, lead


def stretches(probabilities: Floats, pause: float, within: Span) -> list[Span]:
    """Return the spans of speech `within` these times, parted at pauses of `pause` seconds, with margins.

    >>> stretches(np.repeat([0, 1, 0, 1, 0], [125, 50, 10, 65, 250]), 0.7, (0, 16))
    [(3.75, 8.25)]
    """
    first = round(within[0] / FRAME_SECONDS)
    own = probabilities[first : round(within[1] / FRAME_SECONDS)]
    edges = np.flatnonzero(np.diff(own > _OFFSET, prepend=False, append=False)).reshape(-1, 2).tolist()
    joined: list[tuple[int, int]] = []
    for start, stop in edges:
        if own[start:stop].max() < _ONSET:
            continue
        if joined and (start - joined[-1][1]) * FRAME_SECONDS < pause:
            start = joined.pop()[0]
        joined.append((start, stop))
    spans = [
        ((first + start) * FRAME_SECONDS, (first + stop) * FRAME_SECONDS)
        for run in joined
        for start, stop in _short_enough(own, *run)
        if (stop - start) * FRAME_SECONDS >= _SHORTEST
    ]
    limits = [within[0], *((before[1] + after[0]) / 2 for before, after in pairwise(spans)), within[1]]
    return [
        (round(max(start - _MARGIN, earliest), 2), round(min(end + _MARGIN, latest), 2))
        for (start, end), (earliest, latest) in zip(spans, pairwise(limits), strict=False)
    ]


def _short_enough(probabilities: Floats, start: int, stop: int) -> Iterator[tuple[int, int]]:
    """Split speech that goes on too long at its longest silence, or else where it is least like speech."""
    longest = round(LONGEST / FRAME_SECONDS)
    while stop - start > longest:
        low, high = start + longest // 8, min(start + longest, stop - longest // 8)
        silent = probabilities[low:high] <= _OFFSET
        gaps = np.flatnonzero(np.diff(silent, prepend=False, append=False)).reshape(-1, 2).tolist()
        weakest = int(probabilities[low:high].argmin())
        end, resumes = max(gaps, key=lambda gap: gap[1] - gap[0], default=(weakest, weakest))
        yield start, low + end
        start = low + resumes
    yield start, stop


def speech_in(samples: Floats) -> list[Floats]:
    """Return the samples of each stretch of speech in a recording of one utterance."""
    spans = stretches(speech_probabilities([samples]), WITHIN_CLIP, (0, len(samples) / RATE))
    return [samples[round(start * RATE) : round(end * RATE)] for start, end in spans]
