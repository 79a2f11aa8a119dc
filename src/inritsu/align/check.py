"""Whether a transcript is what was said, and if not, what was said instead."""

import json
from collections.abc import Mapping
from typing import NamedTuple

from inritsu.findings import Finding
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

    def finding(self) -> Finding:
        """Return the substitution as a finding.

        >>> Substitution("雨", "アメ", "ユキ", 0.3, 0.6).finding().sentence()
        'at 0.3 s, 雨 (アメ) was heard as ユキ'
        """
        if not self.words:
            what = self.kind if self.kind in ("filler", "repeat") else "speech"
            kind = f"labelled_{what}" if self.adopted else f"unscripted_{what}"
        else:
            kind = "not_heard" if not self.heard else "labelled_as_heard" if self.adopted else "heard_otherwise"
        words = self.words if self.words == self.expected else f"{self.words} ({self.expected})"
        return Finding(kind, self.start, self.end, {"words": words, "heard": self.heard})


class TranscriptCheck(NamedTuple):
    fit: float  # the probability that the transcript is what was said
    heard: str  # the whole recording, spelled as it sounds with no transcript
    substitutions: tuple[Substitution, ...] = ()  # the plainest first
    audio_faults: tuple[Finding, ...] = ()  # noise, music and clipping, which are no fault of the transcript
    misfit: float | None = None  # `FitMeasures.overall`, or None if the transcript could not even be aligned
    phones: tuple[str, ...] = ()  # of `heard`
    languages: Mapping[str, float] = {}  # the probability of each that it may be in, if the model can tell
    suggestion: str = ""  # the user's text, mended to say what was heard; empty if there is nothing to mend it with
    recogniser: str = ""  # the one that wrote the transcript, if one did
    has_speech: bool = True  # anything in the recording is plainly speech

    @property
    def suspect(self) -> bool:
        return self.fit < SUSPECT

    @property
    def has_insertions(self) -> bool:
        return any(substitution.kind for substitution in self.substitutions)

    def as_recognised(self, recogniser: str, confidence: float) -> "TranscriptCheck":
        """Return the check for a text that a recogniser wrote, whose fit is at most the recogniser's confidence."""
        return self._replace(fit=round(min(confidence, self.fit), 4), recogniser=recogniser)

    def with_wording(self, text: str) -> "TranscriptCheck":
        """Suggest a recogniser's text, unless the user's own text lacks only fillers and repeats."""
        is_mended = self.suggestion and all(
            substitution.kind in ("filler", "repeat") for substitution in self.substitutions
        )
        return self._replace(suggestion=text) if text and not is_mended else self

    def findings(self) -> list[Finding]:
        """Return what is wrong with the transcript, if anything is."""
        if not self.heard and self.suspect:
            return [Finding("no_speech")]
        findings = [substitution.finding() for substitution in self.substitutions]
        if self.suspect:
            verdict = Finding("suspect_recognition" if self.recogniser else "suspect_transcript")
            findings = [verdict, *(findings or [Finding("heard", values={"heard": self.heard[:40]})])]
        if self.suggestion:
            findings.append(Finding("suggestion", values={"text": self.suggestion}))
        return findings

    def to_json(self) -> str:
        record = self._asdict()
        record["departures"] = [substitution._asdict() for substitution in record.pop("substitutions")]
        return json.dumps(record, ensure_ascii=False, separators=(",", ":"))

    @staticmethod
    def from_json(line: str) -> "TranscriptCheck":
        record = json.loads(line)
        substitutions = tuple(Substitution(**substitution) for substitution in record.pop("departures"))
        faults = tuple(
            Finding("audio_fault", values={"text": fault}) if isinstance(fault, str) else Finding(*fault)
            for fault in record.get("audio_faults", ())
        )
        lists = {"audio_faults": faults, "phones": tuple(record.get("phones", ()))}
        return TranscriptCheck(**record | lists, substitutions=substitutions)
