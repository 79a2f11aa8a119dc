"""Mending a transcript, a word or its sound, and the offer to do the same in the other utterances or the word list."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from inritsu.corrections.anchors import Anchor
from inritsu.corrections.store import WORD_LIST, Edit, Value
from inritsu.editor.editing import Editor
from inritsu.editor.refusal import RefusalError, refusing
from inritsu.editor.session import Session
from inritsu.editor.views import Views
from inritsu.editor.words import Mend, Place, changed_words, find_places, replaced
from inritsu.errors import InputError
from inritsu.record import KEPT, PronouncedWord, Record
from inritsu.storage.files import printable
from inritsu.utterance import Utterance, Word
from inritsu.workspace.pronunciations import placed, pronounced, takes_pronunciations

_MOST_COUNTED = 500  # an offer counts whole words in so many utterances; for more, that would hold up the edit


class Offer(NamedTuple):
    """An offer to make the same change in other transcripts."""

    old: str
    new: str
    reading: str  # if that is all that changed, so that it can go into the word list
    others: int  # how many other utterances would change


class TextEditor:
    def __init__(self, session: Session, views: Views) -> None:
        self._session, self._views, self._editor = session, views, Editor(session, views)
        self._language = session.language
        self._offered: dict[tuple[str, str, str], Mend] = {}  # by the old text, the new, and the id that has it

    def set_text(self, record: Record, text: str) -> Offer | None:
        text, places = self._readable(text), self._places(record)
        self._editor.save(record, record.edited(text=text, conflict=None))
        mend = changed_words(record.text, text, places)
        return self._offer(mend, record.id) if mend else None

    def set_word(self, record: Record, number: int, spelling: str, reading: str) -> Offer | None:
        """Change one word of the transcript. An empty `reading` leaves the reading to the front end."""
        spelling, reading, words = printable(spelling), printable(reading), self._words(record)
        places = find_places(record.text, words, self._language.readings)
        if not (place := places[number] if 0 <= number < len(places) else None):
            raise RefusalError("this word cannot be found in the transcript as it is written; edit the transcript")
        new = self._inline(spelling, reading) if spelling and reading else spelling
        text = self._readable(record.text[: place.start] + new + record.text[place.stop :])
        mended, written = record.edited(text=text, conflict=None), record.text[place.start : place.stop]
        mend = Mend(place.word, new, frozenset([written]))
        if takes_pronunciations(self._language) and spelling:
            spellings = [spelling if i == number else word.surface for i, word in enumerate(words)]
            mended = _pronounced(mended, spellings, {number: reading})
            mend = Mend(place.word, new, frozenset([_phones_given(record, words).get(number, "")]), reading)
        self._editor.save(record, mended)
        if not new or mended == record or place.is_bound:  # what holds for a part of a compound holds nowhere else
            return None
        if listed := self._session.word_list.get(place.word):
            mend = mend._replace(replaces=mend.replaces | {self._as_given(place.word, listed)})
        return self._offer(mend, record.id, reading if spelling == place.word else "")

    def others(self, old: str, new: str, done: str) -> list[Record]:
        """Return the records that a mend would change, as they would be. The record `done` has it already."""
        mend = self._offered.get((old, new, done), Mend(old, new))
        return list(self._mended(mend, self._holding(old, done)))

    def mend_all(self, old: str, new: str, done: str) -> list[Record]:
        """Mend a word in every other record, in one step, and return those that changed."""
        self._readable(new)
        while True:  # finding them may mean labelling, during which the session must not be locked
            version, records = self._session.version, self.others(old, new, done)
            with self._session.lock:
                if version == self._session.version:
                    self._session.save(records)
                    return records

    def list_word(self, word: str, reading: str | None) -> None:
        """Give a word an entry in the word list, in the place of any that it has, or with None remove the entry."""
        session, word = self._session, printable(word)
        if reading is not None:
            self._inline(word, reading := printable(reading))
        unchecked = [one for one in self._holding(word) if reading and self._is_overruled(one, word, reading)]
        with session.lock:
            if (before := session.word_list.get(word)) != reading:
                with refusing("the word list cannot be changed: {0}"):
                    session.word_list.set(word, reading)
                edit = Edit(
                    Anchor(word, "", "", 0, 0), WORD_LIST, session.word_list.get(word), before=Value(before, "")
                )
                session.save([session.record(one.id).edited(status="") for one in unchecked], others=[edit])

    def _is_overruled(self, record: Record, word: str, reading: str) -> bool:
        """Whether a new entry changes how a word of a kept record is said, so that it needs checking again."""
        if record.status != KEPT or record.correction:
            return False
        words, sounds = self._words(record), self._language.phonology.sounds
        if self._language.readings:
            with refusing("the transcript cannot be read aloud: {0}"), self._views.models() as models:
                wanted = sounds(models.analyse(self._inline(word, reading)).words)
        else:
            wanted = sounds([pronounced(word, reading, self._language)])
        given, places = _phones_given(record, words), find_places(record.text, words, self._language.readings)
        plain = (
            i
            for i, place in enumerate(places)
            if place and not place.is_bound and record.text[place.start : place.stop].casefold() == word.casefold()
        )
        return any(i not in given and sounds([words[i]]) != wanted for i in plain)

    def _inline(self, word: str, reading: str) -> str:
        """Check a reading, and return the word as the transcript is to have it."""
        if readings := self._language.readings:
            with refusing('"{0}" cannot be used as a reading: {1}', reading[:40]):
                return readings.inline(word, reading)
        if not takes_pronunciations(self._language):
            raise RefusalError("this language has no word list; mend the transcript instead")
        with refusing('"{0}" cannot be used as a pronunciation: {1}', reading[:40]):
            pronounced(word, reading, self._language)
        return word

    def _as_given(self, word: str, reading: str) -> str:
        """Return a listed reading as an utterance has it: as ruby in its transcript, or as phones."""
        return self._inline(word, reading) if self._language.readings else reading

    def _holding(self, text: str, done: str = "") -> list[Record]:
        with self._session.lock:
            records = self._session.records.values()
            return [one for one in records if text.casefold() in one.text.casefold() and one.id != done]

    def _mended(self, mend: Mend, records: Sequence[Record]) -> Iterator[Record]:
        """Yield the records that a mend changes. They need checking again, since the user has not heard them so."""
        for record in records:
            words = self._words(record)
            text = replaced(record.text, find_places(record.text, words, self._language.readings), mend)
            mended = record.edited(text=text, conflict=None) if text != record.text else record
            if mend.phones:
                spellings = [mend.new if word.surface == mend.old else word.surface for word in words]
                given = _phones_given(record, words)
                own = (i for i, word in enumerate(spellings) if word.casefold() == mend.new.casefold())
                free = (i for i in own if i not in given or given[i] in mend.replaces)
                mended = _pronounced(mended, spellings, dict.fromkeys(free, mend.phones))
            if mended != record:
                yield mended.edited(status="") if record.status == KEPT else mended

    def _offer(self, mend: Mend, done: str, reading: str = "") -> Offer | None:
        self._offered[mend.old, mend.new, done], records = mend, self._holding(mend.old, done)
        others = sum(1 for _ in self._mended(mend, records)) if len(records) <= _MOST_COUNTED else len(records)
        return Offer(mend.old, mend.new, reading, others) if others or reading else None

    def _places(self, record: Record) -> list[Place | None]:
        return find_places(record.text, self._words(record), self._language.readings)

    def _words(self, record: Record) -> tuple[Word, ...]:
        """Return the written words that the page shows, or else those that the text alone gives."""
        if utterance := self._views.utterance(record, wait=False):
            return utterance.as_written().words
        try:
            with self._views.models() as models:
                return Utterance(models.analyse(record.text).likeliest(), ()).as_written().words
        except InputError:
            return ()

    def _readable(self, text: str) -> str:
        if not (text := printable(text)):
            raise RefusalError("the transcript is empty; write what was said, or drop the utterance")
        with refusing("the transcript cannot be read aloud: {0}"), self._views.models() as models:
            models.analyse(text)
        return text


def _phones_given(record: Record, words: Sequence[Word]) -> dict[int, str]:
    return placed(record.pronunciations, [word.surface for word in words])


def _pronounced(record: Record, spellings: Sequence[str], phones: dict[int, str]) -> Record:
    """Give some of the record's words, by their indices, these phones. An empty string withdraws a word's phones."""
    given = placed(record.pronunciations, spellings) | phones
    words = tuple(PronouncedWord(word, given.get(i, "")) for i, word in enumerate(spellings))
    return record.edited(pronunciations=words if any(given.values()) else ()) if phones else record
