"""Choosing the best clips that together cover the most sounds, for an export of so many minutes."""

import heapq
import math
import sys
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

from inritsu.exports.candidates import Candidate
from inritsu.exports.writers import Export
from inritsu.record import KEPT

_REPEAT = 3  # the nth example of a sound is worth 1 / n ** _REPEAT, so that a new sound counts far more


def sounds_of(one: Export) -> list[str]:
    """Name the phones, diphones and accent types of an utterance, and its phones again as this speaker's."""
    phones = [phone.symbol for _, phone in one.utterance.segments()]
    fields = ((phrase, one.language.phrase_fields(phrase)) for phrase in one.utterance.phrases)
    sounds = {
        *phones,
        *map(" ".join, pairwise(phones)),
        *(f"{phrase.length} morae of type {own['type']}" for phrase, own in fields if "type" in own),
        *(f"{phone} by {one.record.speaker}" for phone in phones),
    }
    return sorted(map(sys.intern, sounds))


def cover(sounds: Mapping[Candidate, Sequence[str]], seconds: float) -> list[Candidate]:
    """Choose clips of at most `seconds` in all, each time the one that adds most for its length and its quality.

    What a clip adds can only fall as others are chosen, so only the clip at the top of the queue is scored again.
    """
    candidates = list(sounds)
    quality, examples = _qualities(candidates), Counter[str]()

    def cost(i: int) -> float:
        gain = sum((1 + examples[sound]) ** -_REPEAT for sound in sounds[candidates[i]])
        return -gain * quality[i] / candidates[i].seconds

    queue, chosen = sorted((cost(i), i) for i in range(len(candidates))), []
    while queue:
        _, i = heapq.heappop(queue)
        if candidates[i].seconds > seconds:
            continue
        if queue and (now := cost(i)) > queue[0][0]:
            heapq.heappush(queue, (now, i))
            continue
        chosen.append(candidates[i])
        examples.update(sounds[candidates[i]])
        seconds -= candidates[i].seconds
    return chosen


def _qualities(candidates: Sequence[Candidate]) -> list[float]:
    """Weigh each clip from 1 to 2, by its rank in how sure its labels are and in how little noise it has."""
    sureness = [
        math.inf if one.record.status == KEPT else -(one.record.measures.get("doubt") or 0) / one.seconds
        for one in candidates
    ]
    cleanness = [one.record.measures.get("snr") or 0 for one in candidates]
    return [1 + (sure + clean) / 2 for sure, clean in zip(_ranks(sureness), _ranks(cleanness), strict=True)]


def _ranks(values: Sequence[float]) -> list[float]:
    """Return for each value the share of the values that are lower."""
    ordered = sorted(values)
    return [bisect_left(ordered, value) / len(values) for value in values]
