"""The tiers that the stages add to a record, and the Kaldi table in which a recipe keeps each of them."""

import io
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

import numpy as np

from inritsu.align.check import FitMeasures, TranscriptCheck
from inritsu.arrays import Floats
from inritsu.asr.confidence import Evidence, RecognitionMark
from inritsu.errors import InputError
from inritsu.findings import Finding
from inritsu.kaldi import archive
from inritsu.record import Record, Tier
from inritsu.utterance import Transcript, Utterance, phrases_from_marks
from inritsu.workspace.paths import Workspace

T = TypeVar("T")


@dataclass(frozen=True)
class StoredTier(Tier[T], Generic[T]):
    """A tier with a table of its own: lines of text, or if its name ends in .scp an archive of arrays."""

    stage: int  # the one that writes it
    place: str  # the name of a folder of the workspace
    file: str

    def path(self, workspace: Workspace) -> Path:
        return getattr(workspace, self.place) / self.file

    @property
    def is_archive(self) -> bool:
        return self.file.endswith(".scp")


STORED: dict[str, StoredTier[Any]] = {}


def text_tier(name: str, stage: int, table: str, write: Callable[[T], str], read: Callable[[str], T]) -> StoredTier[T]:
    """Declare a tier whose value is one line of text. `table` is a folder of the workspace, a slash and a name."""
    place, file = table.split("/")
    STORED[name] = StoredTier(
        name, lambda value: write(value).encode(), lambda row: read(row.decode()), stage, place, file
    )
    return STORED[name]


def array_tier(name: str, stage: int, table: str) -> StoredTier[archive.Array]:
    """Declare a tier whose value is an array in a Kaldi archive."""
    place, file = table.split("/")
    STORED[name] = StoredTier(name, archive.encode, lambda row: archive.read_array(io.BytesIO(row)), stage, place, file)
    return STORED[name]


def json_tier(name: str, stage: int, table: str, build: Callable[[Any], T]) -> StoredTier[T]:
    """Declare a tier that is stored as JSON. `build` makes its value from the parsed JSON."""
    return text_tier(name, stage, table, _to_json, lambda line: build(json.loads(line)))


def _to_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _failure(stage: int, table: str) -> StoredTier[str]:
    return text_tier(table, stage, table, str, str)


def _read_mark(row: list[Any]) -> tuple[str, str, Evidence]:
    text, recogniser, evidence = row
    return text, recogniser, Evidence(*evidence)


def _write_misfit(measures: FitMeasures) -> str:
    return " ".join(f"{value:.3f}" for value in measures)


# The recording at the rate of analysis. It is read when it is asked for, and never stored.
SAMPLES = Tier[Floats]("samples", np.ndarray.tobytes, lambda row: np.frombuffer(row, np.float32))

LISTED_LANGUAGE = text_tier("listed_language", 0, "data/utt2lang", str, str)  # as the user's list marks the row
UNDETERMINED = "und"  # the listed language of a row that has none, among rows that have one
RECOGNISED = json_tier("recognised", 0, "data/recognised", _read_mark)  # the text, its recogniser and the evidence
TRANSCRIPT = text_tier("transcript", 1, "data/analysis", Transcript.to_json, Transcript.from_json)
CEPSTRA = array_tier("cepstra", 2, "data/feats.scp")
F0 = array_tier("f0", 2, "data/f0.scp")
CHECK = text_tier("check", 3, "ali/verdicts", TranscriptCheck.to_json, TranscriptCheck.from_json)
STATES = array_tier("states", 3, "ali/ali.scp")
MISFIT = text_tier("misfit", 3, "ali/misfit", _write_misfit, lambda line: FitMeasures(*map(float, line.split())))
ALIGNED = text_tier("aligned", 3, "ali/utterances", Utterance.to_json, Utterance.from_json)
ACOUSTIC_MODEL = text_tier("acoustic_model", 3, "ali/acoustic_model", str, str)  # the name of the one that aligned
WORDING = text_tier("wording", 3, "wording/suggestions", str, str)  # a recogniser's, for a suspect transcript
REFINED = text_tier("refined", 4, "refined/utterances", Utterance.to_json, Utterance.from_json)
BOUNDARY, ACCENT, QUESTION, CONFIDENCE = PHRASE_TIERS = tuple(
    array_tier(name, 5, f"accent/{name}.scp") for name in ("boundary", "accent", "question", "confidence")
)
# A labeller that changes more than the phrases gives the whole utterance. Its label from --labels is in its own form.
HEARD = text_tier("heard", 5, "accent/utterances", Utterance.to_json, Utterance.from_json)
GIVEN_LABEL = json_tier("given_label", 5, "accent/given", list[Any])
# The corpus's usual misfit, which stands in for the check where no shipped model knows the language.
USUAL_MISFIT = json_tier("usual_misfit", 6, "export/usual_misfit", list[list[float]])
MEASURES = json_tier("measures", 6, "export/measures", dict[str, float | None])
FINDINGS = json_tier("findings", 6, "export/findings", lambda rows: [Finding(*row) for row in rows])
EXPORTED = json_tier("exported", 6, "export/lines", dict[str, str])  # the record's line of each list in out/
DRAWING = json_tier("drawing", 6, "export/drawings", dict[str, Any])  # what the review page draws

# Why a step left an utterance out.
FAILED_TEXT = _failure(1, "data/failed_text")
FAILED_CEPSTRA, FAILED_F0 = _failure(2, "data/failed_mfcc"), _failure(2, "data/failed_f0")
REJECTED, FAILED_ALIGNMENT = _failure(3, "ali/rejected"), _failure(3, "ali/failed")
FAILED_REFINEMENT = _failure(4, "refined/failed")
FAILED_LABELS, FAILED_HEARING = _failure(5, "accent/failed"), _failure(5, "accent/failed_utterances")
FAILED_MEASURES, FAILED_EXPORT = _failure(6, "export/failed_measures"), _failure(6, "export/failed")
FAILURES = (
    FAILED_TEXT, FAILED_CEPSTRA, FAILED_F0, REJECTED, FAILED_ALIGNMENT, FAILED_REFINEMENT, FAILED_LABELS,
    FAILED_HEARING, FAILED_MEASURES, FAILED_EXPORT,
)  # fmt: skip


def left_out(record: Record) -> str:
    """Return the reason for which the earliest step left the record out, or "" if none did."""
    return next((record[tier] for tier in FAILURES if tier in record), "")


def mark_of(record: Record) -> RecognitionMark | None:
    """Return the recogniser's mark, if the record's text is still as a recogniser wrote it."""
    text, recogniser, evidence = record.get(RECOGNISED) or (None, "", None)
    return RecognitionMark(recogniser, evidence) if evidence and text == record.text else None


def with_phrases_of(record: Record, utterance: Utterance) -> Record:
    """Add the tiers that hold an utterance's accent phrases. A phrase with no confidence is a trusted one."""
    boundary, accent, question = np.zeros((3, len(utterance.morae)), int)
    for phrase in utterance.phrases:
        boundary[phrase.start] = 1 + phrase.after_pause
        question[phrase.stop - 1] = phrase.question
        if phrase.nucleus:
            accent[phrase.start + phrase.nucleus - 1] = 1
    confidence = np.array([1.0 if one.confidence is None else one.confidence for one in utterance.phrases], np.float32)
    for tier, array in zip(PHRASE_TIERS, (boundary, accent, question, confidence), strict=True):
        record = record.with_tier(tier, array)
    return record


def finished(record: Record) -> Utterance:
    """Return the refined utterance, with the labels of stage 5 if the record has them."""
    if HEARD in record:
        return record[HEARD]
    utterance = record[REFINED]
    if BOUNDARY not in record:
        return utterance
    boundary = record[BOUNDARY]
    if len(boundary) != len(utterance.morae) or set(np.flatnonzero(boundary == 2).tolist()) != utterance.pauses:
        raise InputError("its accents are for an earlier alignment; run again from stage 5")
    starts, nuclei, rises = (set(np.flatnonzero(record[tier]).tolist()) for tier in (BOUNDARY, ACCENT, QUESTION))
    phrases = phrases_from_marks(len(boundary), starts, nuclei, utterance.pauses, rises)
    return utterance.with_phrases(
        phrase._replace(confidence=round(float(confidence), 4))
        for phrase, confidence in zip(phrases, record[CONFIDENCE], strict=True)
    )
