"""Finding the times of tagged sounds, as the loud part of the gap that the aligner left at each tag."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from inritsu.align.stretches import worst_stretch
from inritsu.arrays import Floats
from inritsu.signal.audio import RATE
from inritsu.text.tags import find_tags
from inritsu.utterance import Event, Utterance

_STEP = 0.01  # seconds
_SHORTEST = 0.05  # seconds: the shortest gap that can hold a sound
_RANGE, _LEAST_RISE = 30, 6  # dB: how far below its peak a sound reaches, and how far above the floor the peak must be


def with_tags(utterance: Utterance, text: str, samples: Floats) -> Utterance:
    """Add an event to the utterance for each tag of the text that lies in a gap between words."""
    words, events = utterance.words, [event for event in utterance.events if event.kind != "tag"]
    for place, tags in find_tags(text, words).items():
        start = words[place - 1].morae[-1].end if place else 0.0
        end = words[place].morae[0].start if place < len(words) else utterance.duration
        if end - start >= _SHORTEST:
            edges = np.linspace(*_sound_in(samples, start, end), len(tags) + 1).round(4).tolist()
            events += [Event("tag", tag, *span) for tag, span in zip(tags, pairwise(edges), strict=True)]
    return replace(utterance, events=tuple(sorted(events, key=lambda event: event.start)))


def _sound_in(samples: Floats, start: float, end: float) -> tuple[float, float]:
    """Return the start and end of the sound in a gap, bridging short lulls, or the whole gap if nothing is loud."""
    hop = round(_STEP * RATE)
    frames = samples[: len(samples) // hop * hop].reshape(-1, hop)
    levels = 10 * np.log10(frames.var(axis=1) + 1e-10)
    first = round(start / _STEP)
    own, floor = levels[first : round(end / _STEP)], np.quantile(levels, 0.05)
    if own.max() < floor + _LEAST_RISE:
        return start, end
    is_loud = own > max(own.max() - _RANGE, floor + (own.max() - floor) / 3)
    _, rise, fall = worst_stretch(np.where(is_loud, 1.0, -0.4))
    return max((first + rise) * _STEP, start), min((first + fall) * _STEP, end)


def silenced(cepstra: Floats, utterance: Utterance) -> Floats:
    """Replace the cepstra of each event by the recording's own silence, for models that know only silent gaps."""
    per_second, quiet = len(cepstra) / utterance.duration, cepstra[:, 0] <= np.quantile(cepstra[:, 0], 0.05)
    result = cepstra.copy()
    for event in utterance.events:
        frames = result[round(event.start * per_second) : round(event.end * per_second)]
        frames[:] = np.resize(cepstra[quiet], frames.shape)
    return result
