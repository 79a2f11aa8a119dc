"""Whether a transcript is what was said, and if not, what was said instead."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from inritsu.findings import Finding
from inritsu.text.written import is_written_form
from inritsu.utterance import EventKind, Word

SUSPECT = 0.5  # a fit below this
_BESIDE = 0.15  # seconds from a written form, within which a sound may be a part of the form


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
    is_form: bool = False  # `words` is a number, an abbreviation or the like, and no known way to say it fits

    def finding(self) -> Finding:
        """Return the substitution as a finding.

        >>> Substitution("雨", "アメ", "ユキ", 0.3, 0.6).finding().sentence()
        'at 0.3 s, 雨 (アメ) was heard as ユキ'
        """
        if self.is_form:
            return Finding("unfit_form", self.start, self.end, {"words": self.words, "heard": self.heard or "nothing"})
        if not self.words:
            what = self.kind if self.kind in ("filler", "repeat") else "speech"
            kind = f"labelled_{what}" if self.adopted else f"unscripted_{what}"
        else:
            kind = "not_heard" if not self.heard else "labelled_as_heard" if self.adopted else "heard_otherwise"
        words = self.words if self.words == self.expected else f"{self.words} ({self.expected})"
        return Finding(kind, self.start, self.end, {"words": words, "heard": self.heard})


class _Form(NamedTuple):
    """A written form in an alignment. Times are in seconds."""

    written: str
    start: float
    end: float
    earliest: float  # where the word before it starts
    latest: float  # where the word after it ends

    def explains(self, one: Substitution) -> bool:
        touches = one.start <= self.end + _BESIDE and self.start - _BESIDE <= one.end
        return touches and self.earliest - _BESIDE <= one.start and one.end <= self.latest + _BESIDE


def _forms(words: Sequence[Word]) -> Iterator[_Form]:
    starts = [i for i, word in enumerate(words) if word.spelling != ""]
    tokens = [words[start:stop] for start, stop in pairwise([*starts, len(words)])]
    edges = [(round(said[0].morae[0].start, 2), round(said[-1].morae[-1].end, 2)) for said in tokens]
    around = [(0.0, 0.0), *edges, (math.inf, math.inf)]
    for i, said in enumerate(tokens):
        if is_written_form(written := said[0].spelling or said[0].surface, said):
            yield _Form(written, *edges[i], around[i][0], around[i + 2][1])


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

    @property
    def blames_only_forms(self) -> bool:
        """Whether all that does not fit is in written forms, so that the rest of the transcript is right."""
        return {one.is_form for one in self.substitutions if not one.adopted} == {True}

    def with_forms_named(self, words: Sequence[Word]) -> "TranscriptCheck":
        """Blame each substitution on the written form that it falls on, if there is one among these aligned words.

        A form that is said otherwise also displaces its neighbours, so a substitution may reach one word beyond it.
        """
        forms = list(_forms(words))
        named: dict[tuple[float, float], Substitution] = {}
        for one in self.substitutions:
            form = None if one.adopted else next((form for form in forms if form.explains(one)), None)
            own = one._replace(words=form.written, start=form.start, end=form.end, is_form=True) if form else one
            named.setdefault((own.start, own.end), own)
        suggestion = "" if any(one.is_form for one in named.values()) else self.suggestion
        return self._replace(substitutions=tuple(named.values()), suggestion=suggestion)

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
        if self.suspect and not self.blames_only_forms:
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
