"""The accent label that is in force for a record, whether the user gave it or corrected it."""

import json
from collections.abc import Callable
from functools import cached_property

from inritsu.corrections.mending import Remainder
from inritsu.errors import InputError
from inritsu.formats.labels import label_tokens, parse_label
from inritsu.text.ja.matching import as_transcript, project, respell
from inritsu.utterance import Transcript, Utterance
from inritsu.workspace.tiers import text_tier


class Trusted:
    """A whole label, the part of one that a mended transcript has left, or a faulty one, which raises when used."""

    def __init__(self, line: str = "", remainder: Remainder | None = None, fault: str = "") -> None:
        self.line, self._remainder, self._fault = line, remainder, fault

    @property
    def is_whole(self) -> bool:
        return self._remainder is None

    @cached_property
    def label(self) -> Utterance:
        if self._fault:
            raise InputError(self._fault)
        return parse_label(self.line)

    @property
    def tokens(self) -> list[str]:
        return label_tokens(self.line)

    def constrain(self, transcript: Transcript) -> Transcript:
        """Give the transcript the label's readings, and the label's pauses too if the label is whole."""
        return self._remainder.transcript if self._remainder else as_transcript(respell(transcript, self.label))

    def apply(self, aligned: Utterance, from_audio: Callable[[], Utterance]) -> Utterance:
        """Give the utterance the label's phrases, and the labeller's wherever words have changed."""
        return self._remainder.over(from_audio()) if self._remainder else project(self.label, aligned)

    def to_json(self) -> str:
        remainder = self._remainder and [json.loads(part.to_json()) for part in self._remainder]
        return json.dumps({"label": self.line, "remainder": remainder, "fault": self._fault}, ensure_ascii=False)

    @staticmethod
    def from_json(line: str) -> "Trusted":
        record, remainder = json.loads(line), None
        if record["remainder"]:
            label, transcript = map(json.dumps, record["remainder"])
            remainder = Remainder(Utterance.from_json(label), Transcript.from_json(transcript))
        return Trusted(record["label"], remainder, record["fault"])


# Stage 1 takes a label's readings and pauses, and stage 5 its accents. Each looks for the labels as they then are.
TRUSTED_READINGS = text_tier("trusted_readings", 1, "data/trusted", Trusted.to_json, Trusted.from_json)
TRUSTED = text_tier("trusted", 5, "accent/trusted", Trusted.to_json, Trusted.from_json)
