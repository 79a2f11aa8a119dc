"""What the user can do to one record, or to a speaker. Each edit is checked, and then saved as one step."""

import math
from collections import Counter

from inritsu.corrections.anchors import Anchor
from inritsu.corrections.store import is_speaker_name
from inritsu.editor.history import UndoHistory
from inritsu.editor.refusal import RefusalError, refusing
from inritsu.editor.session import Session, reverted, revision
from inritsu.editor.views import Views
from inritsu.kaldi.datadir import Source
from inritsu.languages.marking import Marking, Marks, from_text
from inritsu.record import DROPPED, KEPT, Record
from inritsu.signal import audio
from inritsu.signal.stream import open_stream
from inritsu.storage.files import as_id, printable
from inritsu.utterance import Utterance


class Editor:
    def __init__(self, session: Session, views: Views) -> None:
        self._session, self._views = session, views

    def give_marks(self, record: Record, given: str) -> None:
        """Store the marks that the user has given, with "-" for each mora that is left to the labeller."""
        marking, utterance, marks = self.parsed_marks(record, given)
        words = marking.by_word(utterance, marks) if any(mark is not None for mark in marks) else ()
        self.save(record, record.edited(marks=words))

    def set_marks(self, record: Record, wanted: str) -> None:
        """Give the utterance these marks. Only those that change anything become the user's."""
        marking, utterance, marks = self.parsed_marks(record, wanted)
        pairs = zip(marking.carried(record.marks, utterance).marks, marking.touched(utterance, marks), strict=True)
        if (given := [old if new is None else new for old, new in pairs]).count(None) < len(given):
            self.save(record, record.edited(marks=marking.by_word(utterance, given)))

    def parsed_marks(self, record: Record, text: str) -> tuple[Marking, Utterance, Marks]:
        marking, utterance, marks = self._session.language.marking, self._views.utterance(record), from_text(text)
        if not (marking and utterance):
            raise RefusalError("this utterance has no labels to correct; mend its transcript first")
        if len(marks) != len(utterance.morae):
            raise RefusalError("the marks are not for the morae that the utterance now has; look at it again")
        return marking, utterance, marks

    def confirm(self, record: Record) -> None:
        """Keep the record with the transcript that it has, and make all its marks, as they are shown, the user's."""
        _require_text(record)
        kept = record.edited(status=KEPT, conflict=None)
        if (marking := self._session.language.marking) and (utterance := self._views.utterance(record)):
            kept = kept.edited(marks=marking.by_word(utterance, marking.read(utterance)))
        self.save(record, kept)

    def set_dropped(self, record: Record, dropped: bool) -> None:
        """Drop the record, or take it back as it was."""
        _require_text(record)
        if dropped != (record.status == DROPPED):
            status = DROPPED if dropped else UndoHistory(self._session).status_before_drop(record)
            self.save(record, record.edited(status=status))

    def set_ends(self, record: Record, start: float, end: float) -> None:
        """Move the record's ends to these times, in seconds of its recording."""
        _require_text(record)
        imported = record.imported.stretch
        if not (math.isfinite(start) and math.isfinite(end)):
            raise RefusalError("the ends are not numbers; give them in seconds")
        with refusing("the recording cannot be read: {0}"), open_stream(Source(imported.location)) as stream:
            start, end = _snapped(start, imported.start, stream.seconds), _snapped(end, imported.end, stream.seconds)
        if not 2 * audio.MIN_SECONDS <= end - start <= audio.MAX_SECONDS:
            raise RefusalError("the clip would be too short or too long; move its ends less, or drop it")
        if not Anchor("", "", "", start, end).overlaps(Anchor("", "", "", imported.start, imported.end or 0)):
            raise RefusalError("the clip would be of other speech than before; move its ends less, or drop it")
        self.save(record, record.edited(stretch=Source(imported.location, start, end)))

    def set_speaker(self, record: Record, name: str) -> None:
        _require_text(record)
        self.save(record, record.edited(speaker=_speaker_name(name)))

    def rename_speaker(self, old: str, new: str) -> None:
        """Give all of a speaker's records another name. If a speaker has that name already, the two become one."""
        name = _speaker_name(new)
        with self._session.lock:
            own = [one for one in self._session.records.values() if one.text and one.speaker == old]
            if not own:
                raise RefusalError('there is no speaker "{0}" any more; load the page again', old[:80])
            everyone = Counter(record.imported.speaker for record in self._session.records.values() if record.text)
            moved = Counter(record.imported.speaker for record in own)
            renamed = {speaker for speaker, count in moved.items() if 2 * count > everyone[speaker]}
            self._session.save([record.edited(speaker=name) for record in own], renamed=renamed)

    def revert(self, record: Record) -> None:
        """Withdraw all of the record's edits, in one step."""
        self.save(record, reverted(record))

    def save(self, old: Record, new: Record) -> None:
        with self._session.lock:
            self._session.seen(old.id, revision(old))
            self._session.save([new])


def _require_text(record: Record) -> None:
    if not record.text:
        raise RefusalError("this speech has no transcript yet; write one, and it becomes a clip")


def _speaker_name(typed: str) -> str:
    if not is_speaker_name(name := as_id(printable(typed))):
        raise RefusalError("a speaker needs a name of up to 60 letters that does not start with a dot")
    return name


def _snapped(time: float, imported: float | None, seconds: float) -> float:
    """Round a time as out/segments does, and keep it within the recording. A time that was not moved stays exact."""
    if imported is not None and abs(time - imported) < 0.005:
        return imported
    return min(max(round(time, 2), 0.0), math.floor(100 * seconds) / 100)
