"""The recipe's folder corrections/: every edit that the user has made, in files that are never changed or removed.

A writer adds a whole new file, numbered one past the highest, so no lock is needed and no reader sees half of one.
"""

import json
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from inritsu.corrections.items import ENDS
from inritsu.corrections.subjects import Subject
from inritsu.errors import InputError
from inritsu.kaldi.datadir import parse_segment
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines

VERSION = 1
ACCENTS = "accents"  # a correction. `items` has the fields that change the corpus itself
PASSED_OVER = "passed over"  # a label that was read and not used, so that it is not new the next time
_NAME = re.compile(r"(\d+)-[0-9a-f]+\.jsonl")


class Edit(NamedTuple):
    """Sets one field of a subject. The last edit of a field counts, so an undo is an edit with the earlier value."""

    subject: Subject
    field: str  # readers pass over those that they do not know
    value: str | None  # None withdraws what earlier edits set
    source: str = ""  # the label file that it was read from, if any
    source_digest: str = ""

    def to_json(self) -> str:
        return json.dumps(
            {"version": VERSION} | self._asdict() | {"subject": self.subject._asdict()}, ensure_ascii=False
        )

    @staticmethod
    def from_json(line: str) -> "Edit":
        record = json.loads(line)
        if record["version"] > VERSION:
            raise InputError(f"written by a newer inritsu (format {record['version']}); upgrade")
        value = None if record["value"] is None else str(record["value"])
        if record["field"] == ENDS and value is not None:
            parse_segment(f"recording {value}")
        source, digest = str(record.get("source", "")), str(record.get("source_digest", ""))
        return Edit(Subject.from_record(record["subject"]), record["field"], value, source, digest)


class Store:
    def __init__(self, recipe: Path, given: bool = False) -> None:
        """With `given`, the part that says what each label of --labels is for. Those count only while it gives them."""
        self.folder = recipe / "corrections" / "given" if given else recipe / "corrections"

    def edits(self) -> list[Edit]:
        """Oldest first."""
        return [edit for name in self.names() for edit in self.read(name)]

    def names(self) -> list[str]:
        """Of its files, oldest first."""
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
        """All of them or none. Two writers at once may take one number; the random part then orders them for good."""
        if lines := [edit.to_json() for edit in edits]:
            number = 1 + max((number for number, _ in self._files()), default=0)
            write_lines(self.folder / f"{number:06}-{os.urandom(4).hex()}.jsonl", lines)

    def _files(self) -> list[tuple[int, str]]:
        names = (path.name for path in self.folder.iterdir()) if self.folder.is_dir() else ()
        return sorted((int(match[1]), match[0]) for match in map(_NAME.fullmatch, names) if match)
