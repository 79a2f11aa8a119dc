"""What the user can do to a record. Each edit is checked, and then saved."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from inritsu.corrections.anchors import Anchor
from inritsu.editor import words
from inritsu.editor.session import Session, revision
from inritsu.editor.views import Views
from inritsu.editor.words import Mend, Place
from inritsu.errors import InputError
from inritsu.formats.kana_labels import to_symbols
from inritsu.kaldi.datadir import Source
from inritsu.languages.japanese.review import to_marks, with_marks
from inritsu.record import DROPPED, KEPT, Correction, Record
from inritsu.signal import audio
from inritsu.signal.stream import open_stream
from inritsu.storage.files import printable

_MOST_COUNTED = 200  # an offer counts whole words in so many utterances; for more, that would hold up the edit


class ConflictError(InputError):
    """The utterance is no longer as the tab saw it."""


class Offer(NamedTuple):
    """An offer to make the same change in other transcripts."""

    old: str
    new: str
    reading: str  # if that is all that changed, so that it can go into the word list
    others: int  # how many other utterances have the old text


class Editor:
    def __init__(self, session: Session, views: Views) -> None:
        self._session, self._views = session, views

    def seen(self, name: str, seen: str) -> Record:
        """Return a record, provided that it is still as the tab with this revision saw it."""
        if revision(record := self._session.record(name)) != seen:
            raise ConflictError("this utterance has been changed elsewhere; look at it again")
        return record

    def set_marks(self, record: Record, marks: str) -> None:
        self._save(record, self._labelled(record, marks))

    def confirm(self, record: Record) -> None:
        """Keep the record, and make its accents as they are shown a trusted label."""
        _require_text(record)
        kept = record.edited(status=KEPT)
        utterance = self._views.utterance(record)
        if utterance and self._session.language.takes_labels:
            kept = self._labelled(record, to_marks(utterance)).edited(status=KEPT)
        self._save(record, kept)

    def drop(self, record: Record) -> None:
        """Drop the record, or take it back if it is dropped."""
        _require_text(record)
        status = "" if record.status == DROPPED else DROPPED
        self._save(record, record.edited(status=status))

    def set_text(self, record: Record, text: str) -> Offer | None:
        text, places = self._readable(text), self._places(record)
        self._save(record, record.edited(text=text))
        mend = words.changed_words(record.text, text, places)
        return self._offer(mend, record.id) if mend else None

    def set_word(self, record: Record, number: int, spelling: str, reading: str) -> Offer | None:
        """Change one word of the transcript. An empty `reading` leaves the reading to the front end."""
        places, readings, text = self._places(record), self._session.language.readings, record.text
        if not (place := places[number] if 0 <= number < len(places) else None):
            raise InputError("this word cannot be found in the transcript as it is written; edit the transcript")
        spelling, reading = printable(spelling), printable(reading)
        new = readings.inline(spelling, reading) if readings and spelling and reading else spelling
        mended = self._readable(text[: place.start] + new + text[place.stop :])
        self._save(record, record.edited(text=mended))
        if not new or mended == text:
            return None
        return self._offer(Mend(place.word, new), record.id, reading if spelling == place.word else "")

    def set_ends(self, record: Record, start: float, end: float) -> None:
        """Move the record's ends to these times, in seconds of its recording."""
        _require_text(record)
        imported = record.imported.stretch
        if not (math.isfinite(start) and math.isfinite(end)):
            raise InputError("the ends are not numbers; give them in seconds")
        with open_stream(Source(imported.location)) as stream:
            start, end = _snapped(start, imported.start, stream.seconds), _snapped(end, imported.end, stream.seconds)
        if not 2 * audio.MIN_SECONDS <= end - start <= audio.MAX_SECONDS:
            raise InputError("the clip would be too short or too long; move its ends less, or drop it")
        if not Anchor("", "", "", start, end).overlaps(Anchor("", "", "", imported.start, imported.end or 0)):
            raise InputError("the clip would be of other speech than before; move its ends less, or drop it")
        self._save(record, record.edited(stretch=Source(imported.location, start, end)))

    def undo(self, records: Sequence[Record]) -> None:
        """Undo the last edit of each record."""
        with self._session.lock:
            names = [record.id for record in records if self._session.record(record.id) == record]
            self._session.save({name: self._session.previous(name) for name in names})

    def revert(self, record: Record) -> None:
        """Undo all of the record's edits."""
        self._save(record, record.imported)

    def mend_all(self, mend: Mend, done: str) -> dict[str, str]:
        """Mend a word in every record but `done`, and return the revisions of those changed, to undo them by."""
        self._readable(mend.new)
        with self._session.lock:
            records = dict(self._mended(mend, self._holding(mend.old, done)))
            self._session.save(records)
        return {name: revision(record) for name, record in records.items()}

    def _holding(self, text: str, done: str) -> list[str]:
        with self._session.lock:
            return [one.id for one in self._session.records.values() if text in one.text and one.id != done]

    def _mended(self, mend: Mend, names: Sequence[str]) -> Iterator[tuple[str, Record]]:
        for name in names:
            record = self._session.record(name)
            if (text := words.replaced(record.text, self._places(record), mend)) != record.text:
                yield name, record.edited(text=text)

    def _offer(self, mend: Mend, done: str, reading: str = "") -> Offer | None:
        names = self._holding(mend.old, done)
        others = sum(1 for _ in self._mended(mend, names)) if len(names) <= _MOST_COUNTED else len(names)
        return Offer(*mend, reading, others) if others or reading else None

    def _places(self, record: Record) -> list[Place | None]:
        """Find in the transcript the words that the page shows, or else those that the text alone gives."""
        text = record.text
        if utterance := self._views.utterance(record, wait=False):
            return words.find_places(text, utterance.words)
        try:
            with self._views.models() as models:
                return words.find_places(text, models.analyse(text).likeliest())
        except InputError:
            return []

    def _labelled(self, record: Record, marks: str) -> Record:
        utterance = self._views.utterance(record)
        if not (utterance and self._session.language.takes_labels):
            raise InputError("this utterance has no accents to correct; mend its transcript first")
        return record.edited(correction=Correction(to_symbols(with_marks(utterance, marks)), record.text))

    def _readable(self, text: str) -> str:
        if not (text := printable(text)):
            raise InputError("the transcript is empty; write what was said, or drop the utterance")
        with self._views.models() as models:
            models.analyse(text)
        return text

    def _save(self, old: Record, new: Record) -> None:
        with self._session.lock:
            self.seen(old.id, revision(old))
            self._session.save({old.id: new})


def _require_text(record: Record) -> None:
    if not record.text:
        raise InputError("this speech has no transcript yet; write one, and it becomes a clip")


def _snapped(time: float, imported: float | None, seconds: float) -> float:
    """Round a time as out/segments does, and keep it within the recording. A time that was not moved stays exact."""
    if imported is not None and abs(time - imported) < 0.005:
        return imported
    return min(max(round(time, 2), 0.0), math.floor(100 * seconds) / 100)
