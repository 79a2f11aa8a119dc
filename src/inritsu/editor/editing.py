"""What the user can do to utterances. Each is checked, and then saved as a new state."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from inritsu.corrections.items import DROPPED, KEPT
from inritsu.corrections.subjects import Subject
from inritsu.editor import words
from inritsu.editor.session import Session, revision
from inritsu.editor.views import Views
from inritsu.editor.words import Mend, Place
from inritsu.errors import InputError
from inritsu.formats.kana_labels import to_symbols
from inritsu.kaldi.datadir import Source
from inritsu.report.entry import to_marks, with_marks
from inritsu.review.index import State
from inritsu.signal import audio
from inritsu.signal.stream import open_stream
from inritsu.storage.files import printable

_MOST_COUNTED = 200  # an offer counts whole words in so many utterances; for more, that would hold up the edit


class ConflictError(InputError):
    """The utterance is no longer as the tab saw it."""


class Offer(NamedTuple):
    """To make the same change elsewhere."""

    old: str
    new: str
    reading: str  # if that is all that changed, so that it can go into the word list
    others: int  # how many other utterances have the old text


class Editor:
    def __init__(self, session: Session, views: Views) -> None:
        self._session, self._views = session, views

    def seen(self, name: str, seen: str) -> State:
        """The state that a tab has the revision of."""
        if revision(state := self._session.state(name)) != seen:
            raise ConflictError("this utterance has been changed elsewhere; look at it again")
        return state

    def set_marks(self, state: State, marks: str) -> None:
        self._save(state, self._labelled(state, marks))

    def confirm(self, state: State) -> None:
        """Keep it, with its accents as they are shown."""
        _require_text(state)
        kept = state._replace(item=state.item._replace(status=KEPT))
        utterance = self._views.view(state.item.id, state).utterance
        if utterance and self._session.language.has_accents:
            kept = self._labelled(state, to_marks(utterance))._replace(item=kept.item)
        self._save(state, kept)

    def drop(self, state: State) -> None:
        """Or take back one that is dropped."""
        _require_text(state)
        status = "" if state.item.status == DROPPED else DROPPED
        self._save(state, state._replace(item=state.item._replace(status=status)))

    def set_text(self, state: State, text: str) -> Offer | None:
        text, places = self._readable(text), self._places(state)
        self._save(state, state._replace(item=state.item._replace(text=text)))
        mend = words.changed_words(state.item.text, text, places)
        return self._offer(mend, state.item.id) if mend else None

    def set_word(self, state: State, number: int, spelling: str, reading: str) -> Offer | None:
        """`reading` is empty to leave that to the front end."""
        places, readings, text = self._places(state), self._session.language.readings, state.item.text
        if not (place := places[number] if 0 <= number < len(places) else None):
            raise InputError("this word cannot be found in the transcript as it is written; edit the transcript")
        spelling, reading = printable(spelling), printable(reading)
        new = readings.inline(spelling, reading) if readings and spelling and reading else spelling
        mended = self._readable(text[: place.start] + new + text[place.stop :])
        self._save(state, state._replace(item=state.item._replace(text=mended)))
        if not new or mended == text:
            return None
        return self._offer(Mend(place.word, new), state.item.id, reading if spelling == place.word else "")

    def set_ends(self, state: State, start: float, end: float) -> None:
        """In seconds of the recording."""
        _require_text(state)
        imported = self._session.index.record(state.item.id).imported.stretch
        if not (math.isfinite(start) and math.isfinite(end)):
            raise InputError("the ends are not numbers; give them in seconds")
        with open_stream(Source(imported.location)) as stream:
            start, end = _snapped(start, imported.start, stream.seconds), _snapped(end, imported.end, stream.seconds)
        if not 2 * audio.MIN_SECONDS <= end - start <= audio.MAX_SECONDS:
            raise InputError("the clip would be too short or too long; move its ends less, or drop it")
        if not Subject("", "", "", start, end).overlaps(Subject("", "", "", imported.start, imported.end or 0)):
            raise InputError("the clip would be of other speech than before; move its ends less, or drop it")
        self._save(state, state._replace(item=state.item._replace(stretch=Source(imported.location, start, end))))

    def undo(self, states: Sequence[State]) -> None:
        """The last edit of each."""
        with self._session.lock:
            names = [state.item.id for state in states if self._session.state(state.item.id) == state]
            self._session.save({name: self._session.previous(name) for name in names})

    def revert(self, state: State) -> None:
        """All of its edits."""
        self._save(state, State(self._session.index.record(state.item.id).imported))

    def mend_all(self, mend: Mend, done: str) -> dict[str, str]:
        """In every utterance but `done`. Gives the revision of each that it changed, to undo them by."""
        self._readable(mend.new)
        with self._session.lock:
            states = dict(self._mended(mend, self._holding(mend.old, done)))
            self._session.save(states)
        return {name: revision(state) for name, state in states.items()}

    def _holding(self, text: str, done: str) -> list[str]:
        with self._session.lock:
            return [line.id for line in self._session.lines.values() if text in line.text and line.id != done]

    def _mended(self, mend: Mend, names: Sequence[str]) -> Iterator[tuple[str, State]]:
        for name in names:
            state = self._session.state(name)
            if (text := words.replaced(state.item.text, self._places(state), mend)) != state.item.text:
                yield name, state._replace(item=state.item._replace(text=text))

    def _offer(self, mend: Mend, done: str, reading: str = "") -> Offer | None:
        names = self._holding(mend.old, done)
        others = sum(1 for _ in self._mended(mend, names)) if len(names) <= _MOST_COUNTED else len(names)
        return Offer(*mend, reading, others) if others or reading else None

    def _places(self, state: State) -> list[Place | None]:
        """Of the words that the page shows, or else of those that the text alone gives."""
        text = state.item.text
        if utterance := self._views.view(state.item.id, state, wait=False).utterance:
            return words.find_places(text, utterance.words)
        try:
            with self._views.models() as models:
                return words.find_places(text, models.analyse(text).likeliest())
        except InputError:
            return []

    def _labelled(self, state: State, marks: str) -> State:
        utterance = self._views.view(state.item.id, state).utterance
        if not (utterance and self._session.language.has_accents):
            raise InputError("this utterance has no accents to correct; mend its transcript first")
        return State(state.item, to_symbols(with_marks(utterance, marks)), state.item.text)

    def _readable(self, text: str) -> str:
        if not (text := printable(text)):
            raise InputError("the transcript is empty; write what was said, or drop the utterance")
        with self._views.models() as models:
            models.analyse(text)
        return text

    def _save(self, old: State, new: State) -> None:
        with self._session.lock:
            self.seen(old.item.id, revision(old))
            self._session.save({old.item.id: new})


def _require_text(state: State) -> None:
    if not state.item.text:
        raise InputError("this speech has no transcript yet; write one, and it becomes a clip")


def _snapped(time: float, imported: float | None, seconds: float) -> float:
    """To a hundredth of a second, as out/segments has it, within the recording. One that was not moved stays exact."""
    if imported is not None and abs(time - imported) < 0.005:
        return imported
    return min(max(round(time, 2), 0.0), math.floor(100 * seconds) / 100)
