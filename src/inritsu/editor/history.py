"""Undo and Redo. Each file of the log is one step, however many utterances it changes, so the history is the log."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from inritsu.corrections.store import PASSED_OVER, STATUS, WORD_LIST, Edit, Value
from inritsu.editor.refusal import RefusalError
from inritsu.editor.session import Session
from inritsu.record import DROPPED, Record


class Stacks(NamedTuple):
    """The names of the log's files that can be undone and redone. The last of each comes first."""

    undo: list[str]
    redo: list[str]


class Reversal(NamedTuple):
    """What an undo or a redo did."""

    field: str
    ids: list[str]
    skipped: int  # utterances and listed words that have been changed since in some other way, and stay as they are


class UndoHistory:
    def __init__(self, session: Session) -> None:
        self._session = session

    def stacks(self) -> Stacks:
        """Go through the log. What a run has read from labels/ is no step."""
        stacks = Stacks([], [])
        for file, edits in self._session.log.items():
            if not edits or edits[0].source:
                continue
            if (target := edits[0].reverses) in stacks.redo:
                stacks.redo.remove(target)
                stacks.undo.append(file)
            elif target in stacks.undo:
                stacks.undo.remove(target)
                stacks.redo.append(file)
            elif not target:
                stacks.redo.clear()
                stacks.undo.append(file)
        return stacks

    def undo(self, names: Collection[str] = ()) -> Reversal:
        """Undo the last step, or the last one that changed all of these utterances."""
        with self._session.lock:
            for file in reversed(self.stacks().undo):
                if not names or set(names) <= self._by_record(self._session.log[file]).keys():
                    return self._reverse(file)
        raise RefusalError("there is nothing to undo")

    def redo(self) -> Reversal:
        with self._session.lock:
            if not (files := self.stacks().redo):
                raise RefusalError("there is nothing to redo")
            return self._reverse(files[-1])

    def status_before_drop(self, record: Record) -> str:
        """Return the status that a dropped record had before, so that taking it back loses no confirmation."""
        for file, edits in reversed(self._session.log.items()):
            for edit in (edit for edit in edits if edit.field == STATUS and edit.value == DROPPED):
                if self._session.record_for(edit.anchor) == record:
                    return self._before(edit, file).value or ""
        return ""

    def _reverse(self, file: str) -> Reversal:
        """Append the reverse of a step's edits, for each record and each listed word that is as the step left it."""
        session = self._session
        edits = [edit._replace(before=self._before(edit, file)) for edit in session.log[file]]
        listed, by_record = [edit for edit in edits if edit.field == WORD_LIST], self._by_record(edits)
        words = [edit for edit in listed if session.word_list.get(edit.anchor.id) == edit.value]
        names = [name for name, own in by_record.items() if _holds(own, session.records[name])]
        reverse = [edit.reversed(file) for edit in [*words, *(edit for name in names for edit in by_record[name])]]
        for edit in reverse[: len(words)]:
            session.word_list.set(edit.anchor.id, edit.value)
        session.append(reverse or [Edit(edits[0].anchor, PASSED_OVER, None, reverses=file)])
        return Reversal(edits[0].field, names, len({edit.anchor.id for edit in edits}) - len(words) - len(names))

    def _by_record(self, edits: Sequence[Edit]) -> dict[str, list[Edit]]:
        found = defaultdict(list)
        for edit in (edit for edit in edits if edit.field != WORD_LIST):
            if record := self._session.record_for(edit.anchor):
                found[record.id].append(edit)
        return found

    def _before(self, edit: Edit, file: str) -> Value:
        """Return what the edit's field held before. Version 1 did not store that, so the earlier edits must say."""
        if edit.before:
            return edit.before
        earlier = [one for one in self._until(file) if (one.anchor.id, one.field) == (edit.anchor.id, edit.field)]
        return Value(earlier[-1].value, earlier[-1].anchor.text) if earlier else Value(None, edit.anchor.text)

    def _until(self, file: str) -> Iterator[Edit]:
        for name, edits in self._session.log.items():
            if name == file:
                return
            yield from edits


def _holds(edits: Sequence[Edit], record: Record) -> bool:
    """Whether the record is as these edits left it."""
    return reduce(lambda so_far, edit: edit.applied_to(so_far), edits, record) == record
