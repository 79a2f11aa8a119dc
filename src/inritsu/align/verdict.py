"""Whether a transcript is what was said, and if not, where it departs."""

import json
from typing import NamedTuple

SUSPECT = 0.5  # a fit below this


class Departure(NamedTuple):
    """A stretch where something else was heard."""

    words: str  # as written; empty if the transcript has nothing there
    expected: str  # their reading, in katakana
    heard: str  # in katakana; empty if they were not said
    start: float
    end: float
    adopted: bool = False  # the labels have the morae that were heard

    def describe(self) -> str:
        """
        >>> Departure("雨", "アメ", "ユキ", 0.3, 0.6).describe()
        'at 0.3 s, 雨 (アメ) was heard as ユキ'
        """
        words = self.words if self.words == self.expected else f"{self.words} ({self.expected})"
        if not self.words:
            return f"at {self.start:.1f} s, {self.heard} was heard, but is not in the transcript"
        if not self.heard:
            return f"at {self.start:.1f} s, {words} was not heard"
        return f"at {self.start:.1f} s, {words} was heard as {self.heard}" + ", and is labelled so" * self.adopted


class Verdict(NamedTuple):
    fit: float  # the probability that the transcript is what was said
    heard: str  # the whole recording in katakana, as it sounds with no transcript
    departures: tuple[Departure, ...] = ()  # the plainest first
    audio_faults: tuple[str, ...] = ()  # noise, music and clipping, which are no fault of the transcript
    misfit: float | None = None  # `Misfit.overall`, or None if the transcript could not even be aligned

    @property
    def suspect(self) -> bool:
        return self.fit < SUSPECT

    def describe(self) -> str:
        """What is wrong with the transcript, or nothing."""
        if not self.heard and self.suspect:
            return "no speech was heard in it"
        places = "; ".join(departure.describe() for departure in self.departures)
        return f"the transcript is suspect: {places or f'{self.heard[:40]} was heard'}" if self.suspect else places

    def to_json(self) -> str:
        record = self._asdict() | {"departures": [departure._asdict() for departure in self.departures]}
        return json.dumps(record, ensure_ascii=False, separators=(",", ":"))

    @staticmethod
    def from_json(line: str) -> "Verdict":
        record = json.loads(line)
        departures = tuple(Departure(**departure) for departure in record["departures"])
        return Verdict(record["fit"], record["heard"], departures, tuple(record["audio_faults"]), record["misfit"])
