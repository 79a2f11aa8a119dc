"""Transcripts that belong to other recordings, and scripts that have slipped by a line."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.align.check import TranscriptCheck
from inritsu.align.phonology import Phonology
from inritsu.arrays import Floats
from inritsu.sequences import similarity
from inritsu.utterance import Transcript

_NEARBY = 20  # how many places away in the list a transcript's own recording is sought
_COMPARED = 100  # how many morae are compared, from the start
# Shares of morae in common. Unrelated sentences have about 0.2, and a right transcript has about 0.75.
_UNRELATED, _DOUBTFUL, _SAME = 0.35, 0.5, 0.6
# The same for phones: unrelated sentences have up to 0.4, and right ones from 0.55, less in a language never learned.
_DOUBTFUL_OF_PHONES, _SAME_OF_PHONES = 0.45, 0.5
_FEWEST_MORAE = 10  # the fewest morae for a low share to prove anything
_MUMBLED = 1.8  # a misfit above this is no mere mumbling: hurried speech has up to 1.2, and a wrong transcript 2.5
_SHORTEST_SHIFT = 3  # the fewest lines in a shift
_FEWEST_LENGTHS = 8  # the fewest utterances for lengths alone to show anything
_CORRELATED = 0.5


class Shift(NamedTuple):
    """A shift in the list: the transcripts from `start` to `stop` belong to the recordings `offset` places later."""

    start: int
    stop: int
    offset: int


def find_mispaired(
    phonology: Phonology, transcripts: Mapping[int, Transcript], checks: Sequence[TranscriptCheck]
) -> dict[int, int | None]:
    """Map each suspect transcript that plainly belongs to another recording to that recording, or to None.

    None means that the recording is not nearby. Transcripts and recordings are numbered by their place in the list.
    """
    mispaired: dict[int, int | None] = {}
    compared, in_morae = _COMPARED * phonology.per_mora, phonology.per_mora == 1
    doubtful, same = (_DOUBTFUL, _SAME) if in_morae else (_DOUBTFUL_OF_PHONES, _SAME_OF_PHONES)

    def share(expected: Sequence[str], place: int) -> float:
        heard = phonology.sounds_of_spelling(checks[place].heard)
        return similarity(expected, heard[:compared])

    for place, transcript in transcripts.items():
        expected, check = phonology.sounds(transcript.likeliest())[:compared], checks[place]
        if (own := share(expected, place)) >= doubtful:
            continue
        nearby = range(max(place - _NEARBY, 0), min(place + _NEARBY + 1, len(checks)))
        others = sorted((other for other in nearby if checks[other].suspect), key=lambda other: abs(other - place))
        owner = max(others, key=lambda other: share(expected, other))
        heard = phonology.sounds_of_spelling(check.heard)
        is_long = max(len(expected), len(heard)) >= _FEWEST_MORAE * phonology.per_mora
        if share(expected, owner) >= same:
            mispaired[place] = owner
        elif own < _UNRELATED and is_long and (check.misfit is None or check.misfit > _MUMBLED):
            mispaired[place] = None
    # A recording that is hard to hear proves nothing by itself, unless it is among others that have slipped.
    shifted = {
        place for shift in find_shifts(mispaired) for place in range(shift.start, shift.stop) if place in transcripts
    }
    unproven = {place for place, owner in mispaired.items() if owner is None and checks[place].audio_faults}
    return {place: mispaired.get(place) for place in sorted((mispaired.keys() - unproven) | shifted)}


def find_shifts(mispaired: Mapping[int, int | None]) -> Iterator[Shift]:
    """Yield the runs of mispaired transcripts that mostly share one offset. A run bridges an unclear line or two."""
    runs: list[list[int]] = []
    offset = None
    for place, owner in sorted(mispaired.items()):
        following = mispaired.get(place + 1)
        slips_again = owner is not None and offset not in (None, owner - place) and following == owner + 1
        if not runs or place - runs[-1][-1] > _SHORTEST_SHIFT or slips_again:
            runs.append([])
            offset = None
        runs[-1].append(place)
        if offset is None and owner is not None:
            offset = owner - place
    for run in runs:
        offsets = Counter(owner - place for place in run if (owner := mispaired[place]) is not None)
        for offset, count in offsets.most_common(1):
            if count >= max(_SHORTEST_SHIFT, len(run) / 2):
                yield Shift(run[0], run[-1] + 1, offset)


def shift_by_lengths(phones: Floats, seconds: Floats) -> Shift | None:
    """Find a shift without a model: a stretch whose transcripts' lengths suit the neighbouring recordings better."""
    log_phones, log_seconds = np.log(phones), np.log(seconds)
    best, best_gain = None, 0.0
    for offset in (1, -1, 2, -2):
        places = np.arange(max(-offset, 0), len(phones) - max(offset, 0))
        if len(places) < _FEWEST_LENGTHS:
            continue
        own, other = (log_seconds[places + shift] - log_phones[places] for shift in (0, offset))
        own, other = ((rate - np.median(rate)) ** 2 for rate in (own, other))
        gains = np.cumsum((own - other)[::-1])[::-1]  # the gain of shifting everything from each place on
        first = int(np.argmax(gains))
        plain = len(places) - first >= _FEWEST_LENGTHS and other[first:].sum() < 0.4 * own[first:].sum()
        if plain and gains[first] > best_gain:
            best, best_gain = Shift(int(places[first]), len(phones), offset), gains[first]
    return best


def lengths_are_unrelated(phones: Floats, seconds: Floats) -> bool:
    """Tell whether longer transcripts fail to have longer recordings, if the lengths vary enough to show that."""
    log_phones, log_seconds = np.log(phones), np.log(seconds)
    if len(phones) < _FEWEST_LENGTHS or log_phones.std() < 0.2 or not log_seconds.std():
        return False
    return bool(np.corrcoef(log_phones, log_seconds)[0, 1] < _CORRELATED)
