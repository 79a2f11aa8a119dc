"""The recipe's folder corrections/: every edit that the user has made, in files that are never changed or removed.

A writer adds a whole new file, numbered one past the highest, so no lock is needed and no reader sees half of one.
"""

import json
import os
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from inritsu.corrections.anchors import Anchor
from inritsu.corrections.merging import merged
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source, parse_segment
from inritsu.languages.marking import from_text
from inritsu.record import Correction, MarkedWord, PronouncedWord, Record
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import as_id, write_lines
from inritsu.workspace.paths import Workspace

VERSION = 2  # version 1 had neither marks, pronunciations, speakers and the word list, nor `before` and `reverses`
ACCENTS, MARKS = "accents", "marks"  # a whole accent label; the marks that the user gave some words
TEXT, ENDS, STATUS, CLIP, PRONUNCIATIONS = "text", "ends", "status", "clip", "pronunciations"
SPEAKER, RENAMED = "speaker", "speaker name"  # the second also holds for the speaker's later recordings
CORPUS_FIELDS = TEXT, ENDS, STATUS, CLIP, PRONUNCIATIONS, SPEAKER, RENAMED  # those that change the corpus itself
WORD_LIST = "word list"  # kept only so that it can be undone. The subject's id is the word
PASSED_OVER = "passed over"  # a label that was read and not used, so that it is not new the next time
_LISTS = {MARKS: MarkedWord.from_rows, PRONUNCIATIONS: PronouncedWord.from_rows}  # their values are lists of words
_LONGEST_NAME = 60  # letters, of a speaker
_NAME = re.compile(r"(\d+)-[0-9a-f]+\.jsonl")


class Value(NamedTuple):
    """The value of one field, and the transcript that it was given for."""

    value: Any  # None if the field is not set
    text: str


class Edit(NamedTuple):
    """An edit sets one field of a record. The last edit of a field counts, so an undo sets the earlier value."""

    anchor: Anchor
    field: str  # readers pass over those that they do not know
    value: Any  # a string, or a tuple of words. None withdraws what earlier edits set
    source: str = ""  # the file that it was read from, if any
    source_digest: str = ""
    before: Value | None = None  # what the field held, if the editor made the edit
    reverses: str = ""  # the file of the log whose edits it undoes. To redo is to reverse an undo

    def to_json(self) -> str:
        fields = self._asdict()
        return json.dumps({"version": VERSION, "subject": fields.pop("anchor")._asdict(), **fields}, ensure_ascii=False)

    def reversed(self, file: str) -> "Edit":
        """Return the edit that undoes this one, which is in the log's file of that name."""
        value, text = self.before or Value(None, self.anchor.text)
        now = Value(self.value, self.anchor.text)
        return Edit(self.anchor._replace(text=text), self.field, value, before=now, reverses=file)

    def applied_to(self, record: Record) -> Record:
        """Return the record after this edit."""
        imported = record.imported
        if self.field == ACCENTS and self.value:  # a whole label overrules all earlier marks
            return record.edited(correction=Correction(self.value, self.anchor.text), marks=())
        if self.field == ACCENTS:
            return record.edited(correction=None)
        if self.field in _LISTS:
            return record.edited(**{self.field: self.value or ()})
        if self.field == CLIP and not imported.text:
            return record.edited(text=self.value or "")
        if self.field == TEXT and imported.text:
            text = merged(self.anchor.text, self.value, imported.text) if self.value else imported.text
            conflict = None if text else Correction(self.value, self.anchor.text)
            return record.edited(text=text or imported.text, conflict=conflict)
        if self.field == ENDS:
            times = map(float, self.value.split()) if self.value else imported.stretch[1:]
            return record.edited(stretch=Source(imported.stretch.location, *times))
        if self.field == STATUS:
            return record.edited(status=self.value or "")
        if self.field in (SPEAKER, RENAMED):
            return record.edited(speaker=self.value or imported.speaker)
        return record

    @staticmethod
    def from_json(line: str) -> "Edit":
        record = json.loads(line)
        if record["version"] > VERSION:
            raise InputError(f"written by a newer inritsu (format {record['version']}); upgrade")
        field, before = record["field"], record.get("before")
        source, digest, reverses = (str(record.get(key, "")) for key in ("source", "source_digest", "reverses"))
        before = before and Value(parse_value(field, before[0]), str(before[1]))
        anchor = Anchor.from_json(record["subject"])
        return Edit(anchor, field, parse_value(field, record["value"]), source, digest, before, reverses)


def parse_value(field: str, value: Any) -> Any:
    if value is None:
        return None
    if field == ENDS:
        parse_segment(f"recording {value}")
    if field in (SPEAKER, RENAMED) and not is_speaker_name(str(value)):
        raise ValueError("that cannot name a speaker")
    parsed: Any = _LISTS[field](value) if field in _LISTS else str(value)
    if field == MARKS and any(len(from_text(word.marks)) != len(word.morae) for word in parsed):
        raise ValueError("a word needs one mark for each mora")
    return parsed


def is_speaker_name(name: str) -> bool:
    """Whether the name can stand in a Kaldi table and name a file."""
    return 0 < len(name) <= _LONGEST_NAME and name == as_id(name).lstrip(".")


def edit_values(record: Record) -> dict[str, Value]:
    """Return by field the values of the edits that turn the imported record into this one, in the order to apply."""
    imported, (_, start, end) = record.imported, record.stretch
    values = {
        TEXT if imported.text else CLIP: record.text if record.text != imported.text else None,
        ENDS: f"{start} {end}" if record.stretch != imported.stretch else None,
        STATUS: record.status or None,
        PRONUNCIATIONS: record.pronunciations or None,
        SPEAKER: record.speaker if record.speaker != imported.speaker else None,
    }
    fields = {field: Value(value, imported.text) for field, value in values.items()}
    if record.conflict:
        fields[TEXT] = Value(*record.conflict)
    label = Value(*record.correction) if record.correction else Value(None, imported.text)
    return fields | {ACCENTS: label, MARKS: Value(record.marks or None, imported.text)}


class Store:
    def __init__(self, workspace: Workspace, given: bool = False) -> None:
        """Open the log of the user's edits or, with `given`, the log that ties each label of --labels to its audio."""
        self.folder = workspace.corrections / "given" if given else workspace.corrections

    def edits(self) -> list[Edit]:
        """Return every edit, the oldest first."""
        return [edit for name in self.names() for edit in self.read(name)]

    def names(self) -> list[str]:
        """Return the names of the log's files, the oldest first."""
        return [name for _, name in self._files()]

    def read(self, name: str) -> list[Edit]:
        edits = []
        for place, line in read_lines(self.folder / name, composed=False):
            try:
                edits.append(Edit.from_json(line))
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            except (ValueError, LookupError, TypeError) as error:
                raise InputError(f"{place} is damaged ({error}); restore the file, or remove the line") from None
        return edits

    def append(self, edits: Iterable[Edit]) -> None:
        """Save all the edits or none. If two writers take one number, the random part of the names orders them."""
        if lines := [edit.to_json() for edit in edits]:
            number = 1 + max((number for number, _ in self._files()), default=0)
            write_lines(self.folder / f"{number:06}-{os.urandom(4).hex()}.jsonl", lines)

    def _files(self) -> list[tuple[int, str]]:
        names = (path.name for path in self.folder.iterdir()) if self.folder.is_dir() else ()
        return sorted((int(match[1]), match[0]) for match in map(_NAME.fullmatch, names) if match)
