"""Each utterance as it is after the user's edits, aligned and labelled again where they call for that."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache
from typing import NamedTuple

from inritsu.arrays import Floats
from inritsu.corrections.items import DROPPED, KEPT, Item
from inritsu.corrections.resolution import for_text
from inritsu.corrections.trusted import Trusted
from inritsu.editor.session import Session, revision
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.report import entry
from inritsu.report.entry import Entry
from inritsu.report.review import Priority, from_check, review
from inritsu.report.rows import line_of
from inritsu.review.index import LABELLED, LEFT_OUT, Record, State
from inritsu.signal import audio
from inritsu.signal.stream import open_stream
from inritsu.utterance import Utterance
from inritsu.workspace import loading
from inritsu.workspace.models import Labelled, Models

_MARGIN = 0.5  # seconds that are shown on each side of a clip, where its recording goes on
_KEPT_ALIGNMENTS = 2000
_UNCHECKED = Priority(0, "the next update checks the transcript")  # with no model, that takes the whole corpus


class View(NamedTuple):
    entry: Entry
    utterance: Utterance | None


class Sound(NamedTuple):
    """An utterance with its margins."""

    samples: Floats
    rate: int
    offset: float  # the time in it at which the utterance starts


class Views:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._labelled: dict[tuple[object, ...], tuple[Labelled, Entry] | InputError] = {}
        self._sound = lru_cache(maxsize=64)(_read_sound)

    @contextmanager
    def models(self) -> Iterator[Models]:
        from inritsu.threads import one_blas_thread

        with one_blas_thread():
            yield loading.load(recipe=self._session.recipe)

    def warm_up(self) -> None:
        for name in self._session.find("all", "", "")[:1]:
            record = self._session.index.record(name)
            with self.models() as models:
                _label(models, record.source, record.state.item, None)

    def entry(self, name: str, wait: bool) -> Entry:
        """Without `wait`, one that needs aligning comes without its alignment, and is marked as stale."""
        with self._session.lock:
            record, state = self._session.index.record(name), self._session.state(name)
        fields = self.view(name, state, wait).entry | {"status": state.item.status, "revision": revision(state)}
        fields |= {"edited": state != State(record.imported), "ends": state.item.stretch[1:]}
        with suppress(InputError):  # the page says so if it is played
            sound = self.sound(name)
            fields |= entry.waveform(sound.samples, sound.rate) | {"offset": sound.offset}
        if not fields.get("stale"):
            self._count(fields, state)
        return fields

    def view(self, name: str, state: State, wait: bool = True) -> View:
        with self._session.lock:
            index = self._session.index
            record, words = index.record(name), self._session.changed_words()
        item, built = state.item, record.state
        fields, utterance = index.entry(name), index.utterance(name)
        is_same = item[:4] == built.item[:4] and not any(word in item.text for word in words)
        if is_same and utterance and state[1:] == built[1:]:
            return View(fields, utterance)
        if is_same and utterance and state.label and state.label_text == item.text:
            with suppress(InputError):  # it has other readings
                return self._with_label(fields, Trusted(state.label).apply(utterance, lambda: utterance))
        is_back = item.status != built.item.status and item.status in (KEPT, "")
        if is_same and not utterance and not is_back:
            return View(fields, None)
        if not item.text or (item.status == DROPPED and not utterance):
            return View(entry.heading(name, item.speaker, item.text, Priority(0, ""), fields["suggestion"]), None)
        return self._relabelled(record, state, wait)

    def sound(self, name: str) -> Sound:
        record, item = self._session.index.record(name), self._session.state(name).item
        try:
            return self._sound(item.stretch, _MARGIN)
        except InputError:  # a clip is still there when its long recording has gone
            return self._sound(source_of(record, item), 0.0)

    def _with_label(self, fields: Entry, utterance: Utterance) -> View:
        """What was said of its transcript still holds."""
        reason = "; ".join(part for part in fields["reason"].split("; ") if not part.startswith("the least sure"))
        return View(fields | entry.alignment(utterance, accented=True) | {"reason": reason}, utterance)

    def _relabelled(self, record: Record, state: State, wait: bool) -> View:
        name, speaker, text, stretch, _ = state.item
        listed = tuple(line for line in self._session.word_list.lines() if line.split()[0] in text)
        key = (self._session.opened, name, text, stretch, listed)
        if key not in self._labelled and not wait:
            return View(entry.heading(name, speaker, text, Priority(0, "")) | {"stale": True}, None)
        try:
            with self.models() as models:
                trusted = for_text(state.label, state.label_text, text, models.analyse) if state.label else None
                if key not in self._labelled:
                    self._remember(key, _label(models, source_of(record, state.item), state.item, trusted))
            if isinstance(found := self._labelled[key], InputError):
                raise found
            labelled, pitch = found
            utterance = trusted.apply(labelled.utterance, lambda: labelled.utterance) if trusted else labelled.utterance
        except InputError as error:
            return View(entry.heading(name, speaker, text, Priority(0, str(error), suspect=True)), None)
        priority = review(utterance, from_check(labelled.check) if labelled.check else _UNCHECKED)
        fields = entry.heading(name, speaker, text, priority, labelled.check.suggestion if labelled.check else "")
        return View(fields | entry.alignment(utterance, self._session.language.has_accents) | pitch, utterance)

    def _remember(self, key: tuple[object, ...], found: tuple[Labelled, Entry] | InputError) -> None:
        with self._session.lock:
            if len(self._labelled) >= _KEPT_ALIGNMENTS:
                del self._labelled[next(iter(self._labelled))]
            self._labelled[key] = found

    def _count(self, fields: Entry, state: State) -> None:
        """So that the filters and the expected faults go by the new label."""
        with self._session.lock:
            if state.item.text and self._session.state(state.item.id) == state:
                kind = LABELLED if "times" in fields else LEFT_OUT
                self._session.lines[state.item.id] = line_of(fields, kind, state.item.status)


def source_of(record: Record, item: Item) -> Source:
    return record.source if item.stretch == record.state.item.stretch else item.stretch


def _label(models: Models, source: Source, item: Item, trusted: Trusted | None) -> tuple[Labelled, Entry] | InputError:
    try:
        samples = audio.read_audio(source)
        labelled = models.label(samples, models.analyse(item.text, trusted), item.speaker)
    except InputError as error:
        return error
    return labelled, entry.pitch(models.features.f0(samples, models.f0_ranges[item.speaker]))


def _read_sound(stretch: Source, margin: float) -> Sound:
    with open_stream(Source(stretch.location)) as stream:
        rate, seconds = min(stream.rate, 48000), stream.seconds
    start, end = max(0.0, stretch.start - margin), min(seconds, (stretch.end or seconds) + margin)
    return Sound(audio.read_audio(Source(stretch.location, start, end), rate), rate, stretch.start - start)
