"""An utterance's transcript, stretch of audio and place in the corpus, and what the user's edits make of them."""

from __future__ import annotations

import json
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import Table

if TYPE_CHECKING:
    from inritsu.corrections.store import Edit

TEXT, ENDS, STATUS, CLIP = FIELDS = "text", "ends", "status", "clip"  # of an edit
KEPT, DROPPED = "kept", "dropped"  # the values of STATUS, and the tables of a data directory that list them
CHANGES = "corrected"  # the table of a data directory that says how to undo what was done to it


class Item(NamedTuple):
    id: str
    speaker: str
    text: str  # empty for speech that matched no line of the script
    stretch: Source  # of the user's own recording, even where the data directory has a clip of it
    status: str = ""

    @staticmethod
    def from_record(record: Sequence[Any]) -> Item:
        name, speaker, text, stretch, status = record
        return Item(name, speaker, text, Source(*stretch), status)

    def after(self, edit: Edit, imported: Item) -> Item:
        """A mended transcript lapses once the imported one changes: the user has then mended it at its source."""
        if edit.field == CLIP and not imported.text:
            return self._replace(text=edit.value or "")
        if edit.field == TEXT and edit.subject.text == imported.text:
            return self._replace(text=edit.value or imported.text)
        if edit.field == ENDS:
            times = map(float, edit.value.split()) if edit.value else imported.stretch[1:]
            return self._replace(stretch=Source(imported.stretch.location, *times))
        if edit.field == STATUS:
            return self._replace(status=edit.value or "")
        return self

    def values(self, imported: Item) -> dict[str, str | None]:
        """By field, the values of the edits that make this of the imported one."""
        return {
            TEXT if imported.text else CLIP: self.text if self.text != imported.text else None,
            ENDS: f"{self.stretch.start} {self.stretch.end}" if self.stretch != imported.stretch else None,
            STATUS: self.status or None,
        }


class Change(NamedTuple):
    """What has been done to one utterance of a data directory."""

    imported: Item
    now: Item
    rows: dict[str, str]  # its imported row of each table that says where its audio is
    texts: list[str]  # those that were written for it. Any other in the table `text` is the user's

    @property
    def is_cut(self) -> bool:
        """Its audio is a clip that the importer did not make."""
        return self.now.stretch != self.imported.stretch or not self.imported.text

    def to_json(self) -> str:
        return json.dumps(self._asdict(), ensure_ascii=False)

    @staticmethod
    def from_json(line: str) -> Change:
        record = json.loads(line)
        imported, now = Item.from_record(record["imported"]), Item.from_record(record["now"])
        return Change(imported, now, record["rows"], record["texts"])


def read_changes(data: Path) -> dict[str, Change]:
    """By key."""
    return Table(data / CHANGES, Change.from_json).load() if (data / CHANGES).exists() else {}


def listed(data: Path, status: str) -> set[str]:
    """The keys that are KEPT, or DROPPED."""
    return set(Table(data / status, str)) if (data / status).exists() else set()
