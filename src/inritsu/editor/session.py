"""The corpus as the editor has it: the records of the last export, with every edit that the log has gained since.

Nothing is kept only in memory. An edit is appended to the log and read back from there, as are those of another
editor or of a run.
"""

import json
import threading
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from inritsu.corrections import fingerprint
from inritsu.corrections.anchors import Anchor
from inritsu.corrections.store import ACCENTS, CORPUS_FIELDS, Edit, Store, edit_values
from inritsu.errors import InputError
from inritsu.exports.selection import Bound
from inritsu.languages import get_language
from inritsu.languages.japanese.review import UNSURE
from inritsu.measures.accent_confidence import LEAST_CONFIDENCE
from inritsu.record import DROPPED, Record
from inritsu.review.index import Index
from inritsu.storage.files import file_state
from inritsu.workspace.paths import Workspace
from inritsu.workspace.tiers import FINDINGS, MEASURES
from inritsu.workspace.word_list import WordList

_MOST_SKETCHES = 50  # for one batch of edits: each means reading a recording


def is_checked(record: Record) -> bool:
    """Whether the user has kept or dropped the record, or has given all of its accents."""
    if record.correction:
        return bool(record.status) or record.correction.text == record.text
    return bool(record.status) or record.measures.get(LEAST_CONFIDENCE) == 1


def _is_unsure(record: Record) -> bool:
    confidence = record.measures.get(LEAST_CONFIDENCE)
    return confidence is not None and confidence < UNSURE


FILTERS: dict[str, Callable[[Record], bool]] = {
    "all": lambda record: bool(record.text),
    "unchecked": lambda record: bool(record.text) and not is_checked(record),
    "suspect": lambda record: not record.status and record.is_suspect,
    "unsure": lambda record: _is_unsure(record) and not is_checked(record),
    "checked": lambda record: is_checked(record) and record.status != DROPPED,
    "dropped": lambda record: record.status == DROPPED,
    "left_out": lambda record: not record.status and any(one.kind == "left_out" for one in record.findings),
    "unmatched": lambda record: not record.text,
}


def revision(record: Record) -> str:
    """Return what a tab sends back with an edit, so that it cannot overwrite a change that it has not seen."""
    return f"{zlib.crc32(json.dumps([record.to_row(), record.correction]).encode()):08x}"


class Session:
    """Hold `lock` from reading a record to saving what follows from it."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.lock, self._store = workspace, threading.RLock(), Store(workspace)
        self._read = cache(self._store.read)  # its files never change
        self._digest = cache(fingerprint.file_digest)
        self._open_index()
        self.language = get_language(self.index.facts["language"])
        self.word_list = WordList(workspace.conf, self.language)

    def _open_index(self) -> None:
        self.opened = file_state(self.workspace.index)  # each export changes it
        self.index = Index(self.workspace.index)
        self.exported = self.index.records()  # the most doubtful first
        self.records = dict(self.exported)
        self._seen: set[str] = set(self.index.facts["corrections"])
        self._counts: dict[str, object] = {}
        self._digest.cache_clear()

    def refresh(self) -> None:
        """Take in what has been written since the last call."""
        with self.lock:
            if file_state(self.workspace.index) not in (None, self.opened):
                self._open_index()
            for file in self._store.names():
                if file not in self._seen:
                    for edit in self._read(file):
                        self._take(edit)
                    self._seen.add(file)

    def record(self, name: str) -> Record:
        if name not in self.records:
            raise InputError(
                f'there is no utterance "{name[:80]}"; the corpus may have changed, so load the page again'
            )
        return self.records[name]

    def changed_words(self) -> frozenset[str]:
        """Return the words whose entries in the word list have changed since the last export."""
        return self.word_list.words_changed_since(self.index.facts["word_list"])

    def find(self, show: str, speaker: str, word: str, bounds: Sequence[Bound] = ()) -> list[str]:
        if show not in FILTERS:
            raise InputError(f"there is no such filter; choose from {', '.join(FILTERS)}")
        with self.lock:
            found = [one for one in filter(FILTERS[show], self.records.values()) if speaker in ("", one.speaker)]
        found = [one for one in found if all(bound.admits(one) for bound in bounds)] if bounds else found
        return [one.id for one in found if not word or word.casefold() in f"{one.id} {one.text}".casefold()]

    def progress(self) -> dict[str, object]:
        """Count the records that each filter gives, the faults that are probably left, and the pending changes."""
        with self.lock:
            records, words = self.records.values(), self.changed_words()
            if not self._counts:
                self._counts = {
                    "counts": {show: sum(map(test, records)) for show, test in FILTERS.items()},
                    "faults": sum(one.measures.get("expected_faults") or 0 for one in records if not is_checked(one)),
                }
            edited = sum(
                one is not old and one != old for one, old in zip(records, self.exported.values(), strict=True)
            )
            version = f"{self.opened} {len(self._seen)} {sorted(words)}"
            return self._counts | {"pending": edited + len(words), "version": version}

    def note_labelled(self, labelled: Record) -> None:
        """Take the measures and findings of a record that has been labelled again, so that the filters go by them."""
        with self.lock:
            tiers = {MEASURES.name: labelled.measures, FINDINGS.name: labelled.findings}
            if (record := self.records.get(labelled.id)) == labelled and record and record.tiers != tiers:
                self.records[record.id], self._counts = replace(record, tiers=tiers), {}

    def save(self, records: Mapping[str, Record]) -> None:
        """Save the edits that give these records, by id. They make one file of the log, so all are saved or none."""
        with self.lock:
            sketched = len(records) <= _MOST_SKETCHES
            self._store.append([edit for wanted in records.values() for edit in self._edits(wanted, sketched)])
            self.refresh()

    def previous(self, name: str) -> Record:
        """Return the record as it was before the last edit that has not been undone, from the log's whole history."""
        imported, files = self.record(name).imported, defaultdict(list)
        for file in self._store.names():
            for edit in self._read(file):
                is_named = edit.anchor.id == name or (edit.anchor.start, edit.anchor.end) == imported.stretch[1:]
                if is_named and self._is_about(edit.anchor, imported):
                    files[file].append(edit)
        stack = [imported]
        for edits in files.values():
            record = stack[-1]
            for edit in edits:
                record = edit.applied_to(record)
            if stack[-2:-1] == [record]:
                stack.pop()
            elif record != stack[-1]:
                stack.append(record)
        return stack[-2] if stack[-1] == self.record(name) and len(stack) > 1 else stack[0]

    def _edits(self, wanted: Record, sketched: bool) -> Iterator[Edit]:
        now = self.record(wanted.id)
        anchor = Anchor.of(replace(now.imported, audio=now.audio), self._digest)
        if sketched:
            with suppress(InputError):
                anchor = anchor._replace(sketch=fingerprint.sketch(now.audio))
        values = edit_values(now)
        for field, value in edit_values(wanted).items():
            if value != values[field]:
                yield Edit(anchor, field, value)
        if wanted.correction != now.correction:
            label, text = wanted.correction or (None, wanted.text)
            _, start, end = wanted.stretch
            yield Edit(anchor._replace(text=text, start=start, end=end or 0.0), ACCENTS, label)

    def _take(self, edit: Edit) -> None:
        """Apply an edit to its record. An edit that fits no record here is left for a run, which looks harder."""
        if edit.field in (ACCENTS, *CORPUS_FIELDS) and (record := self._record_for(edit.anchor)):
            record = edit.applied_to(record)
            if record == self.exported[record.id]:
                record = self.exported[record.id]
            elif edit.field == ACCENTS:  # what was measured of its accents no longer holds
                record = record.with_tier(MEASURES, {**record.measures, LEAST_CONFIDENCE: None})
            self.records[record.id], self._counts = record, {}

    def _record_for(self, anchor: Anchor) -> Record | None:
        """Find the record that an edit is for: by its id, or by its text if a run has changed the ids."""
        if anchor.id in self.records and self._is_about(anchor, self.records[anchor.id].imported):
            return self.records[anchor.id]
        alike = (record for record in self.records.values() if record.text == anchor.text)
        return next((record for record in alike if self._is_about(anchor, record.imported)), None)

    def _is_about(self, anchor: Anchor, imported: Record) -> bool:
        own = Anchor.of(imported, self._digest)
        return own.recording == anchor.recording and own.overlaps(anchor)
