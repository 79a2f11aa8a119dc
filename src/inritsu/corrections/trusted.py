"""What the user has settled of a record's labels: a whole accent label, marks on some of its words, or both."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from inritsu.corrections.mending import Remainder
from inritsu.errors import InputError
from inritsu.formats.labels import label_tokens, parse_label
from inritsu.languages import get_language
from inritsu.languages.marking import Marking
from inritsu.record import NOT_GIVEN, MarkedWord
from inritsu.text.ja.matching import as_transcript, project, respell
from inritsu.utterance import Transcript, Utterance
from inritsu.workspace.tiers import text_tier


@dataclass(frozen=True)
class Trusted:
    """The marks overrule the label, and the label overrules the labeller."""

    line: str = ""  # a whole label
    remainder: Remainder | None = None  # the part of the label that a mended transcript has left
    fault: str = ""  # why the label cannot be read; it is raised when the label is used
    marks: tuple[MarkedWord, ...] = ()
    language: str = ""  # the code of the language whose marks they are
    marked_line: str = ""  # the marks as a label, if they settle every phrase of the aligned utterance

    @property
    def is_whole(self) -> bool:
        """Whether `label` and `tokens` say all that there is to say of the utterance."""
        return bool(self.marked_line) if self.marks else self.remainder is None

    @cached_property
    def label(self) -> Utterance:
        if self.fault:
            raise InputError(self.fault)
        return parse_label(self.marked_line or self.line)

    @property
    def tokens(self) -> list[str]:
        return label_tokens(self.marked_line or self.line)

    @property
    def has_whole_label(self) -> bool:
        """Whether there is a label, and it is a reading of the whole transcript."""
        return self._has_label and self.remainder is None

    @property
    def _has_label(self) -> bool:
        return bool(self.line or self.fault or not self.marks)

    @property
    def _marking(self) -> Marking:
        marking = get_language(self.language).marking
        assert marking
        return marking

    def for_readings(self) -> "Trusted | None":
        """Return the part that stage 1 needs. Marks say nothing of readings, unless the user has confirmed all."""
        if self._has_label:
            return replace(self, marks=(), language="")
        return self if is_complete(self.marks) else None

    def for_aligned(self, aligned: Utterance) -> "Trusted":
        """Find out whether the marks settle the whole of this utterance, so that a labeller can learn from it."""
        if not self.marks:
            return self
        carried = self._marking.carried(self.marks, aligned)
        with suppress(InputError):  # `apply` raises it for this utterance alone
            if self.has_whole_label:
                marked = self._marking.write(project(self.label, aligned), carried)
                carried = carried._replace(marks=list(self._marking.read(marked)))
        return replace(self, marked_line=self._marking.whole_label(aligned, carried))

    def constrain(self, transcript: Transcript) -> Transcript:
        """Give the transcript the user's readings, and the user's pauses too if all of the readings hold."""
        if not self._has_label:
            return self._marking.hold(transcript, self.marks)
        return self.remainder.transcript if self.remainder else as_transcript(respell(transcript, self.label))

    def apply(self, aligned: Utterance, from_audio: Callable[[], Utterance]) -> Utterance:
        """Give the utterance the user's phrases and marks, and the labeller's wherever the user has given none."""
        if self.is_whole:
            return project(self.label, aligned)
        if self.remainder:
            labelled = self.remainder.over(from_audio())
        else:
            labelled = project(self.label, aligned) if self._has_label else from_audio()
        return self._marking.write(labelled, self._marking.carried(self.marks, labelled)) if self.marks else labelled

    def to_json(self) -> str:
        remainder = self.remainder and [json.loads(part.to_json()) for part in self.remainder]
        fields: dict[str, object] = {"label": self.line, "remainder": remainder, "fault": self.fault}
        if self.marks:
            fields |= {"marks": self.marks, "language": self.language, "marked_line": self.marked_line}
        return json.dumps(fields, ensure_ascii=False)

    @staticmethod
    def from_json(line: str) -> "Trusted":
        fields, remainder = json.loads(line), None
        if fields["remainder"]:
            label, transcript = map(json.dumps, fields["remainder"])
            remainder = Remainder(Utterance.from_json(label), Transcript.from_json(transcript))
        marks, language = MarkedWord.from_rows(fields.get("marks", ())), fields.get("language", "")
        return Trusted(fields["label"], remainder, fields["fault"], marks, language, fields.get("marked_line", ""))


def is_complete(marks: tuple[MarkedWord, ...]) -> bool:
    """Whether the user gave the marks of every mora, as by confirming the utterance."""
    return bool(marks) and not any(NOT_GIVEN in word.marks for word in marks)


# Stage 1 takes a label's readings and pauses, and stage 5 its accents. Each looks for the labels as they then are.
TRUSTED_READINGS = text_tier("trusted_readings", 1, "data/trusted", Trusted.to_json, Trusted.from_json)
TRUSTED = text_tier("trusted", 5, "accent/trusted", Trusted.to_json, Trusted.from_json)
