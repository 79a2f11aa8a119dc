"""Fit clips to the lengths that a toolkit accepts: divide long clips at pauses, and join short ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from inritsu.asr.confidence import Evidence, RecognitionMark
from inritsu.corpus.clips import Plan, PlannedClip, Unmatched
from inritsu.errors import InputError
from inritsu.text.edits import joined, word_starts
from inritsu.utterance import Utterance

_WITHOUT_SCRIPT = 11.0  # seconds: the longest clip of recognised speech. Style-Bert-VITS2 skips clips over 11.6
_MARGIN = 0.25  # seconds of a pause that the clip on each side keeps
# The costs of a cut. A cut in a pause costs about 1, and less as the pause gets longer.
_IN_SPEECH, _MID_CLAUSE, _TOO_SHORT = 10.0, 0.5, 20.0
_FULL_PAUSE, _SENTENCE_PAUSE = 0.6, 0.2  # seconds: a pause as good as any longer one; a pause that ends a sentence
_NEAR = 1.0  # the longest gap, in seconds, between two clips that may be joined
_STOPS = "。．.！!？?"


@dataclass(frozen=True)
class ClipConfig:
    longest: str
    shortest: float

    def __post_init__(self) -> None:
        try:
            longest = self.longest_for(has_script=False)
        except ValueError:
            longest = math.nan
        if not longest >= 1:
            raise ValueError(f'--longest is "{self.longest}", but must be auto, or at least 1 second')
        if self.shortest >= longest and self.longest != "auto":
            raise ValueError("--shortest must be less than --longest")

    def longest_for(self, has_script: bool) -> float:
        if self.longest == "auto":
            return math.inf if has_script else _WITHOUT_SCRIPT
        return float(self.longest)


class Part(NamedTuple):
    text: str
    start: float  # seconds into the utterance
    end: float


class _Place(NamedTuple):
    """A place at which an utterance may be cut."""

    offset: int  # the position of the cut in the text
    end: float  # when the part before the cut ends, in seconds
    start: float  # when the part after the cut starts
    cost: float


def divided(text: str, utterance: Utterance, longest: float, shortest: float, by_sentence: bool = False) -> list[Part]:
    """Divide an aligned text by the cheapest cuts that leave no part too long. No cut is inside an accent phrase."""
    first = max(utterance.morae[0].start - _MARGIN, 0)
    last = min(utterance.morae[-1].end + _MARGIN, utterance.duration)
    places = [
        _Place(0, 0, _floor(first), 0),
        *_places(text, utterance, by_sentence),
        _Place(len(text), _floor(last), 0, 0),
    ]
    best: list[tuple[float, list[Part]]] = [(0.0, [])]
    for place in places[1:]:
        ways = [
            (cost + place.cost + _length_cost(place.end - before.start, longest, shortest), parts, before)
            for before, (cost, parts) in zip(places, best, strict=False)
        ]
        cost, parts, before = min(ways, key=lambda way: way[0])
        best.append((cost, [*parts, Part(text[before.offset : place.offset].strip(), before.start, place.end)]))
    if math.isinf(best[-1][0]):
        raise InputError(f"one of its phrases lasts over {longest:g} s; raise --longest in conf/clips.conf")
    return best[-1][1]


def _length_cost(seconds: float, longest: float, shortest: float) -> float:
    """Return the cost of a part's length. Among equally good cuts, it favours parts of even length."""
    if seconds > longest or seconds <= 0:
        return math.inf
    return _TOO_SHORT * (seconds < shortest) + 0.2 * (seconds / longest) ** 2


def _places(text: str, utterance: Utterance, by_sentence: bool) -> Sequence[_Place]:
    places, words = [], utterance.words
    for word, offset in word_starts(text, words).items():
        before, after = words[word - 1], words[word]
        if after.joins and not before.ends_clause:
            continue
        end, start = before.morae[-1].end, after.morae[0].start
        pause, ends_sentence = start - end, any(mark in _STOPS for mark in before.punctuation)
        cost = 1.1 - min(pause / _FULL_PAUSE, 1) if pause > 0 else _IN_SPEECH
        if by_sentence and ends_sentence and pause >= _SENTENCE_PAUSE:
            cost = -1
        margin = min(_MARGIN, pause / 2)
        cost += 0 if before.ends_clause else _MID_CLAUSE
        places.append(_Place(offset, _floor(end + margin), _floor(start - margin), cost))
    return places


def _floor(seconds: float) -> float:
    """Round a time down to hundredths of a second, as out/segments has them."""
    return math.floor(100 * seconds + 1e-6) / 100


def with_short_joined(plan: Plan, config: ClipConfig) -> list[PlannedClip]:
    """Return the spoken clips in order of time, with each short clip joined to a near neighbour under both ids."""
    clips: list[PlannedClip] = []
    for clip in sorted(plan.said, key=lambda clip: (clip.recording, clip.start)):
        if clips and _may_join(clips[-1], clip, plan, config):
            clips[-1] = _as_one(clips[-1], clip)
        else:
            clips.append(clip)
    return clips


def _may_join(first: PlannedClip, second: PlannedClip, plan: Plan, config: ClipConfig) -> bool:
    if min(first.end - first.start, second.end - second.start) >= config.shortest:
        return False
    kinds = {(clip.recording, clip.channel, clip.sentence.speaker, clip.scripted) for clip in (first, second)}
    if len(kinds) > 1 or second.start - first.end > _NEAR:
        return False
    others: list[Unmatched | PlannedClip] = [*plan.unmatched, *(clip for clip in plan.clips if clip.sentence.fault)]
    is_parted = any(x.recording == first.recording and first.end < (x.start + x.end) / 2 < second.start for x in others)
    return not is_parted and second.end - first.start <= config.longest_for(first.scripted)


def _as_one(first: PlannedClip, second: PlannedClip) -> PlannedClip:
    name = f"{first.sentence.id.partition('+')[0]}+{second.sentence.id}"
    sentence = first.sentence._replace(id=name, text=joined([first.sentence.text, second.sentence.text]))
    marks = [clip.mark for clip in (first, second) if clip.mark]
    mark = RecognitionMark(marks[0].recogniser, Evidence.of_all(one.evidence for one in marks)) if marks else None
    return first._replace(sentence=sentence, end=second.end, mark=mark)


def as_clips(clip: PlannedClip, parts: Sequence[Part]) -> list[PlannedClip]:
    """Return a clip for each part of `clip`. If there are several parts, their ids are numbered."""
    names = [f"{clip.sentence.id}-{number}" for number, _ in enumerate(parts, 1)] if parts[1:] else [clip.sentence.id]
    return [
        clip._replace(
            sentence=clip.sentence._replace(id=name, text=part.text),
            start=round(clip.start + part.start, 2),
            end=round(clip.start + part.end, 2),
        )
        for name, part in zip(names, parts, strict=True)
    ]
