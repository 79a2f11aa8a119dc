"""The label that is in force for each utterance, as the jobs of stages 1 and 5 read it."""

import json
from collections.abc import Callable, Mapping
from functools import cached_property
from pathlib import Path

from inritsu.corrections.mending import Remainder
from inritsu.errors import InputError
from inritsu.formats.labels import label_tokens, parse_label
from inritsu.kaldi.tables import Table
from inritsu.text.ja.matching import as_transcript, project, respell
from inritsu.utterance import Transcript, Utterance

TABLE = "trusted"  # its name in a data directory, and beside the label archives


class Trusted:
    """A whole label, what a mended transcript has left of one, or the fault of one, which using it raises."""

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
        """For stage 1: the transcript with the label's readings, and with its pauses if it is whole."""
        return self._remainder.transcript if self._remainder else as_transcript(respell(transcript, self.label))

    def apply(self, aligned: Utterance, from_audio: Callable[[], Utterance]) -> Utterance:
        """For stage 5: the utterance with the label's phrases, and with the labeller's where words have changed."""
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


def read_trusted(folder: Path) -> Mapping[str, Trusted]:
    """By key."""
    return Table(folder / TABLE, Trusted.from_json) if (folder / TABLE).exists() else {}
