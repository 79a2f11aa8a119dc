"""The corpus as the editor has it: the records of the last export, with every edit that the log has gained since.

Nothing is kept only in memory. An edit is appended to the log and read back from there, as are those of another
editor or of a run.
"""

import json
import threading
import zlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from inritsu.corrections import fingerprint
from inritsu.corrections.anchors import Anchor
from inritsu.corrections.store import ACCENTS, CORPUS_FIELDS, MARKS, RENAMED, SPEAKER, Edit, Store, edit_values
from inritsu.editor.refusal import ConflictError, RefusalError
from inritsu.errors import InputError
from inritsu.languages import get_language
from inritsu.record import Record
from inritsu.review.index import Index
from inritsu.storage.files import file_state
from inritsu.workspace.paths import Workspace
from inritsu.workspace.word_list import WordList

_MOST_SKETCHES = 50  # for one batch of edits: each means reading a recording


def revision(record: Record) -> str:
    """Return what a tab sends back with an edit, so that it cannot overwrite a change that it has not seen."""
    return f"{zlib.crc32(json.dumps([record.to_row(), record.correction, record.marks]).encode()):08x}"


def reverted(record: Record) -> Record:
    """Return the record as it was imported, except for its speaker, whose old name may no longer be in use."""
    return record.imported.edited(speaker=record.speaker)


class Session:
    """Hold `lock` from reading a record to saving what follows from it.

    The records have the measures and findings of the last export. `Views` has those that follow from the edits.
    """

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.lock, self._store = workspace, threading.RLock(), Store(workspace)
        self.log: dict[str, list[Edit]] = {}  # by the name of each file, the oldest first
        self._digest = cache(fingerprint.file_digest)
        self._open_index()
        self.language = get_language(self.index.facts["language"])
        self.word_list = WordList(workspace.conf, self.language)
        self.refresh()

    def _open_index(self) -> None:
        self.opened = file_state(self.workspace.index)  # each export changes it
        self.index = Index(self.workspace.index)
        self.exported = self.index.records()  # the most doubtful first
        self.records = dict(self.exported)
        self._taken: set[str] = set(self.index.facts["corrections"])
        self._digest.cache_clear()

    def refresh(self) -> None:
        """Take in what has been written since the last call."""
        with self.lock:
            if file_state(self.workspace.index) not in (None, self.opened):
                self._open_index()
            self.log = {file: self.log.get(file) or self._store.read(file) for file in self._store.names()}
            for file in (file for file in self.log if file not in self._taken):
                for edit in self.log[file]:
                    self._take(edit)
                self._taken.add(file)
            # The entries of the word list that have changed since the last export.
            self.listed = self.word_list.changes_since(self.index.facts["word_list"])

    @property
    def version(self) -> str:
        """What changes whenever a record may have."""
        listed = sorted(line for lines in self.listed.values() for line in lines)
        return f"{self.opened} {len(self.log)} {zlib.crc32(json.dumps(listed).encode())}"

    def record(self, name: str) -> Record:
        if name not in self.records:
            raise RefusalError(
                'there is no utterance "{0}"; the corpus may have changed, so load the page again', name[:80]
            )
        return self.records[name]

    def seen(self, name: str, seen: str) -> Record:
        """Return a record, provided that it is still as the tab with this revision saw it."""
        if revision(record := self.record(name)) != seen:
            raise ConflictError
        return record

    def pending(self) -> list[Record]:
        """Return the records that have been edited since the last export."""
        with self.lock:
            return [record for name, record in self.records.items() if record is not self.exported[name]]

    def save(self, records: Sequence[Record], others: Iterable[Edit] = (), renamed: Collection[str] = ()) -> None:
        """Save the edits that give these records, as one step. `renamed` are imported speakers that change wholly."""
        with self.lock:
            edits = list(others)
            for wanted in records:
                for edit in self._edits(wanted, sketched=len(records) <= _MOST_SKETCHES):
                    is_renamed = edit.field == SPEAKER and wanted.imported.speaker in renamed
                    edits.append(edit._replace(field=RENAMED) if is_renamed else edit)
            self.append(edits)

    def append(self, edits: Sequence[Edit]) -> None:
        """Add one file to the log, so that all of the edits are saved or none."""
        self._store.append(edits)
        self.refresh()

    def record_for(self, anchor: Anchor) -> Record | None:
        """Find the record that an edit is for: by its id, or by its text if a run has changed the ids."""
        if anchor.id in self.records and self._is_about(anchor, self.records[anchor.id].imported):
            return self.records[anchor.id]
        alike = (record for record in self.records.values() if anchor.text in (record.text, record.imported.text))
        return next((record for record in alike if self._is_about(anchor, record.imported)), None)

    def _edits(self, wanted: Record, sketched: bool) -> Iterator[Edit]:
        now = self.record(wanted.id)
        if wanted == now:
            return
        anchor = Anchor.of(replace(now.imported, audio=now.audio), self._digest)
        if sketched:
            with suppress(InputError):
                anchor = anchor._replace(sketch=fingerprint.sketch(now.audio))
        before, (_, start, end) = edit_values(now), wanted.stretch
        for field, (value, text) in edit_values(wanted).items():
            if value != before[field].value or (value and text != before[field].text):
                # A run looks for labels and marks among the records as edited, and for all else in the import.
                own = anchor if field in CORPUS_FIELDS else anchor._replace(start=start, end=end or 0.0)
                yield Edit(
                    own._replace(text=wanted.text if field == MARKS else text), field, value, before=before[field]
                )

    def _take(self, edit: Edit) -> None:
        """Apply an edit to its record. An edit that fits no record here is left for a run, which looks harder."""
        if edit.field in (ACCENTS, MARKS, *CORPUS_FIELDS) and (record := self.record_for(edit.anchor)):
            record, exported = edit.applied_to(record), self.exported[record.id]
            self.records[record.id] = exported if record == exported else record

    def _is_about(self, anchor: Anchor, imported: Record) -> bool:
        own = Anchor.of(imported, self._digest)
        return own.recording == anchor.recording and own.overlaps(anchor)
