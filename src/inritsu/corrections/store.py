"""The recipe's folder corrections/: every edit that the user has made, in files that are never changed or removed.

A writer adds a whole new file, numbered one past the highest, so no lock is needed and no reader sees half of one.
"""

import json
import os
import re
from collections.abc import Iterable
from typing import NamedTuple

from inritsu.corrections.anchors import Anchor
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source, parse_segment
from inritsu.record import Correction, Record
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines
from inritsu.workspace.paths import Workspace

VERSION = 1
ACCENTS = "accents"  # an accent label
TEXT, ENDS, STATUS, CLIP = CORPUS_FIELDS = "text", "ends", "status", "clip"  # those that change the corpus itself
PASSED_OVER = "passed over"  # a label that was read and not used, so that it is not new the next time
_NAME = re.compile(r"(\d+)-[0-9a-f]+\.jsonl")


class Edit(NamedTuple):
    """An edit sets one field of a record. The last edit of a field counts, so an undo sets the earlier value."""

    anchor: Anchor
    field: str  # readers pass over those that they do not know
    value: str | None  # None withdraws what earlier edits set
    source: str = ""  # the label file that it was read from, if any
    source_digest: str = ""

    def to_json(self) -> str:
        fields = self._asdict()
        return json.dumps({"version": VERSION, "subject": fields.pop("anchor")._asdict(), **fields}, ensure_ascii=False)

    def applied_to(self, record: Record) -> Record:
        """Return the record after this edit. A mended transcript lapses once the user has mended its source too."""
        imported = record.imported
        if self.field == ACCENTS:
            return record.edited(correction=Correction(self.value, self.anchor.text) if self.value else None)
        if self.field == CLIP and not imported.text:
            return record.edited(text=self.value or "")
        if self.field == TEXT and self.anchor.text == imported.text:
            return record.edited(text=self.value or imported.text)
        if self.field == ENDS:
            times = map(float, self.value.split()) if self.value else imported.stretch[1:]
            return record.edited(stretch=Source(imported.stretch.location, *times))
        if self.field == STATUS:
            return record.edited(status=self.value or "")
        return record

    @staticmethod
    def from_json(line: str) -> "Edit":
        record = json.loads(line)
        if record["version"] > VERSION:
            raise InputError(f"written by a newer inritsu (format {record['version']}); upgrade")
        value = None if record["value"] is None else str(record["value"])
        if record["field"] == ENDS and value is not None:
            parse_segment(f"recording {value}")
        source, digest = str(record.get("source", "")), str(record.get("source_digest", ""))
        return Edit(Anchor.from_json(record["subject"]), record["field"], value, source, digest)


def edit_values(record: Record) -> dict[str, str | None]:
    """Return by field the values of the edits that turn the imported record into this one, accents aside."""
    imported, (_, start, end) = record.imported, record.stretch
    return {
        TEXT if imported.text else CLIP: record.text if record.text != imported.text else None,
        ENDS: f"{start} {end}" if record.stretch != imported.stretch else None,
        STATUS: record.status or None,
    }


class Store:
    def __init__(self, workspace: Workspace, given: bool = False) -> None:
        """With `given`, open the log that says what each label of --labels is for, and not the user's edits."""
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
            except (ValueError, KeyError, TypeError) as error:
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
