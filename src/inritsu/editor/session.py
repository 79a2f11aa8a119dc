"""The corpus as the editor has it: the index of the last export, and every edit that the store has gained since.

Nothing is kept only in memory. An edit is appended to the store and read back from there, as are those of another
editor or of a run.
"""

import json
import threading
import zlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path

from inritsu.corrections import fingerprint
from inritsu.corrections.items import DROPPED, FIELDS
from inritsu.corrections.store import ACCENTS, Edit, Store
from inritsu.corrections.subjects import Subject
from inritsu.errors import InputError
from inritsu.languages import get_language
from inritsu.review.index import LABELLED, LEFT_OUT, PATH, UNMATCHED, Index, Line, Record, State
from inritsu.workspace.word_list import WordList

_MOST_SKETCHES = 50  # for one batch of edits: each means reading a recording


def is_checked(line: Line) -> bool:
    return bool(line.status or line.trusted)


FILTERS: dict[str, Callable[[Line], bool]] = {
    "all": lambda line: line.kind != UNMATCHED,
    "unchecked": lambda line: line.kind != UNMATCHED and not is_checked(line),
    "suspect": lambda line: line.suspect and not line.status,
    "unsure": lambda line: line.unsure and not is_checked(line),
    "checked": lambda line: is_checked(line) and line.status != DROPPED,
    "dropped": lambda line: line.status == DROPPED,
    "left_out": lambda line: line.kind == LEFT_OUT and not line.status,
    "unmatched": lambda line: line.kind == UNMATCHED,
}


def revision(state: State) -> str:
    """A tab sends it back with an edit, so that it cannot overwrite what it has not seen."""
    return f"{zlib.crc32(json.dumps(state).encode()):08x}"


class Session:
    """Hold `lock` from reading a state to saving what follows from it."""

    def __init__(self, recipe: Path) -> None:
        self.recipe, self.lock, self._store = recipe, threading.RLock(), Store(recipe)
        self._read = cache(self._store.read)  # its files never change
        self._digest = cache(fingerprint.file_digest)
        self._open_index()
        self.language = get_language(self.index.facts["language"])
        self.word_list = WordList(recipe / "conf", self.language)

    def _open_index(self) -> None:
        self.opened = self._index_version()  # each export changes it
        self.index = Index(self.recipe / PATH)
        self.lines = {line.id: line for line in self.index.lines()}  # the most doubtful first
        self._seen: set[str] = set(self.index.facts["corrections"])
        self._states: dict[str, State] = {}  # those that differ from the index
        self._digest.cache_clear()

    def _index_version(self) -> int:
        try:
            return (self.recipe / PATH).stat().st_mtime_ns
        except FileNotFoundError:
            return 0

    def refresh(self) -> None:
        """Take in what has been written since the last call."""
        with self.lock:
            if self._index_version() not in (0, self.opened):
                self._open_index()
            for file in self._store.names():
                if file not in self._seen:
                    for edit in self._read(file):
                        self._take(edit)
                    self._seen.add(file)

    def state(self, name: str) -> State:
        return self._states.get(name) or self.index.record(name).state

    def changed_words(self) -> frozenset[str]:
        return self.word_list.words_changed_since(self.index.facts["word_list"])

    def find(self, show: str, speaker: str, word: str) -> list[str]:
        if show not in FILTERS:
            raise InputError(f"there is no such filter; choose from {', '.join(FILTERS)}")
        word = word.casefold()
        with self.lock:
            lines = [line for line in filter(FILTERS[show], self.lines.values()) if speaker in ("", line.speaker)]
        return [line.id for line in lines if not word or word in f"{line.id} {line.text}".casefold()]

    def progress(self) -> dict[str, object]:
        with self.lock:
            counts = Counter[str]()
            kinds = Counter(line[3:8] for line in self.lines.values())  # few, however large the corpus is
            for flags, count in kinds.items():
                counts.update({show: count for show, test in FILTERS.items() if test(Line("", "", "", *flags))})
            faults = sum(line.faults for line in self.lines.values() if not (line.status or line.trusted))
            words = self.changed_words()
            version = f"{self.opened} {len(self._seen)} {sorted(words)}"
            return {"counts": counts, "faults": faults, "pending": len(self._states) + len(words), "version": version}

    def save(self, states: Mapping[str, State]) -> None:
        """By id. It is one file of the store, so all of them are saved or none."""
        with self.lock:
            sketched = len(states) <= _MOST_SKETCHES
            self._store.append([edit for name in states for edit in self._edits(name, states[name], sketched)])
            self.refresh()

    def previous(self, name: str) -> State:
        """The state before the last edit that has not been undone, from the store's whole history."""
        record, files = self.index.record(name), defaultdict(list)
        for file in self._store.names():
            for edit in self._read(file):
                is_named = (
                    edit.subject.id == name or (edit.subject.start, edit.subject.end) == record.imported.stretch[1:]
                )
                if is_named and self._is_about(edit.subject, record):
                    files[file].append(edit)
        stack = [State(record.imported)]
        for edits in files.values():
            state = stack[-1]
            for edit in edits:
                state = _after(state, edit, record)
            if stack[-2:-1] == [state]:
                stack.pop()
            elif state != stack[-1]:
                stack.append(state)
        return stack[-2] if stack[-1] == self.state(name) and len(stack) > 1 else stack[0]

    def _edits(self, name: str, wanted: State, sketched: bool) -> Iterator[Edit]:
        record, now = self.index.record(name), self.state(name)
        imported, sketch = record.imported, ""
        if sketched:
            with suppress(InputError):
                sketch = fingerprint.sketch(record.source)
        subject = Subject.of(name, imported.text, imported.stretch, record.source, self._digest)._replace(sketch=sketch)
        values = now.item.values(imported)
        for field, value in wanted.item.values(imported).items():
            if value != values[field]:
                yield Edit(subject, field, value)
        if (wanted.label, wanted.label_text) != (now.label, now.label_text):
            _, start, end = wanted.item.stretch
            labelled = subject._replace(text=wanted.label_text or wanted.item.text, start=start, end=end or 0.0)
            yield Edit(labelled, ACCENTS, wanted.label)

    def _take(self, edit: Edit) -> None:
        """One that fits no utterance here is left for a run, which looks harder."""
        if edit.field in (ACCENTS, *FIELDS) and (record := self._record_for(edit.subject)):
            name = record.imported.id
            state = self._states[name] = _after(self.state(name), edit, record)
            item, line = state.item, self.lines[name]
            kind = UNMATCHED if not item.text else LABELLED if line.kind == UNMATCHED else line.kind
            trusted = line.trusted if state.label == record.state.label is None and edit.field != ACCENTS else False
            trusted = trusted or (state.label is not None and state.label_text == item.text)
            self.lines[name] = line._replace(text=item.text, kind=kind, status=item.status, trusted=trusted)
            if state == record.state:
                del self._states[name]

    def _record_for(self, subject: Subject) -> Record | None:
        """By its id, or by its text if a run has changed the ids."""
        if subject.id in self.lines and self._is_about(subject, record := self.index.record(subject.id)):
            return record
        alike = (self.index.record(line.id) for line in self.lines.values() if line.text == subject.text)
        return next((record for record in alike if self._is_about(subject, record)), None)

    def _is_about(self, subject: Subject, record: Record) -> bool:
        own = Subject.of("", "", record.imported.stretch, record.imported.stretch, self._digest)
        return own.recording == subject.recording and own.overlaps(subject)


def _after(state: State, edit: Edit, record: Record) -> State:
    if edit.field == ACCENTS:
        return State(state.item, edit.value, edit.subject.text if edit.value else "")
    return state._replace(item=state.item.after(edit, record.imported))
