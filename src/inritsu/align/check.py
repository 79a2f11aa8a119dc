"""Whether a transcript is what was said, and if not, what was said instead."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from inritsu.utterance import EventKind

SUSPECT = 0.5  # a fit below this


class FitMeasures(NamedTuple):
    """Each measure is larger for a worse fit. They mean something only beside those of other utterances."""

    overall: float  # how far the aligned state falls short of the best of all states, in nats per frame
    local: float  # the same in the worst stretch: a word is wrong there, or missing from the transcript
    squeezed: float  # how much too short the worst run of phones is: a word was not said
    stretched: float  # how much too long the worst phone is
    local_time: float
    squeezed_time: float
    stretched_time: float


class Substitution(NamedTuple):
    """A stretch where something else was heard."""

    words: str  # as written; empty if the transcript has nothing there
    expected: str  # their reading, as `Phonology.spell` gives it
    heard: str  # likewise; empty if they were not said
    start: float
    end: float
    adopted: bool = False  # the labels have the morae that were heard
    kind: EventKind | None = None  # if it was heard between the words, and has its own times

    def describe(self) -> str:
        """
        >>> Substitution("雨", "アメ", "ユキ", 0.3, 0.6).describe()
        'at 0.3 s, 雨 (アメ) was heard as ユキ'
        """
        words = self.words if self.words == self.expected else f"{self.words} ({self.expected})"
        if not self.words:
            what = f"the {self.kind} {self.heard}" if self.kind in ("filler", "repeat") else self.heard
            outcome = "and is labelled so" if self.adopted else "but is not in the transcript"
            return f"at {self.start:.1f} s, {what} was heard, {outcome}"
        if not self.heard:
            return f"at {self.start:.1f} s, {words} was not heard"
        heard = f"at {self.start:.1f} s, {words} was heard as {self.heard}"
        return f"{heard}, and is labelled so" if self.adopted else heard


class TranscriptCheck(NamedTuple):
    fit: float  # the probability that the transcript is what was said
    heard: str  # the whole recording, spelled as it sounds with no transcript
    substitutions: tuple[Substitution, ...] = ()  # the plainest first
    audio_faults: tuple[str, ...] = ()  # noise, music and clipping, which are no fault of the transcript
    misfit: float | None = None  # `FitMeasures.overall`, or None if the transcript could not even be aligned
    phones: tuple[str, ...] = ()  # of `heard`
    languages: Mapping[str, float] = {}  # the probability of each that it may be in, if the model can tell
    suggestion: str = ""  # the user's text, mended to say what was heard; empty if there is nothing to mend it with
    recogniser: str = ""  # that wrote the transcript, if one did

    @property
    def suspect(self) -> bool:
        return self.fit < SUSPECT

    @property
    def has_insertions(self) -> bool:
        return any(substitution.kind for substitution in self.substitutions)

    def as_recognised(self, recogniser: str, confidence: float) -> "TranscriptCheck":
        """It took a recogniser's text for a script. Its fit can only fall."""
        return self._replace(fit=round(min(confidence, self.fit), 4), recogniser=recogniser)

    def with_wording(self, text: str) -> "TranscriptCheck":
        """A recogniser's, if it has one that fits. Fillers and repeats are better put into the user's own words."""
        is_mended = self.suggestion and all(
            substitution.kind in ("filler", "repeat") for substitution in self.substitutions
        )
        return self._replace(suggestion=text) if text and not is_mended else self

    def describe(self) -> str:
        """What is wrong with the transcript, or nothing."""
        if not self.heard and self.suspect:
            return "no speech was heard in it"
        places = "; ".join(substitution.describe() for substitution in self.substitutions)
        if self.suspect:
            subject = "the recognised text" if self.recogniser else "the transcript"
            places = f"{subject} is suspect: {places or f'{self.heard[:40]} was heard'}"
        return f'{places}; as heard, the text is "{self.suggestion}"' if self.suggestion else places

    def to_json(self) -> str:
        record = self._asdict()
        record["departures"] = [substitution._asdict() for substitution in record.pop("substitutions")]
        return json.dumps(record, ensure_ascii=False, separators=(",", ":"))

    @staticmethod
    def from_json(line: str) -> "TranscriptCheck":
        record = json.loads(line)
        substitutions = tuple(Substitution(**substitution) for substitution in record.pop("departures"))
        lists = {name: tuple(record.get(name, ())) for name in ("audio_faults", "phones")}
        return TranscriptCheck(**record | lists, substitutions=substitutions)
