"""Each record as it is after the user's edits, labelled again by the runner where the edits call for that.

The cards, the filters, the counts and the summary all come from here. What is remembered is kept under all that it
depends on, so nothing has to be told when a record changes.
"""

import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from inritsu.arrays import Floats
from inritsu.corrections.resolution import for_text
from inritsu.corrections.trusted import TRUSTED, TRUSTED_READINGS, Trusted
from inritsu.editor.session import Session, reverted, revision
from inritsu.errors import InputError
from inritsu.findings import Finding
from inritsu.kaldi.datadir import Source
from inritsu.record import DROPPED, Record
from inritsu.review import cards
from inritsu.review.index import GIVEN_TIERS, KEPT_TIERS, light
from inritsu.signal import audio
from inritsu.signal.stream import open_stream
from inritsu.threads import one_blas_thread
from inritsu.utterance import Utterance
from inritsu.workspace import loading
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import (
    DRAWING,
    FINDINGS,
    MEASURES,
    ORIGINAL,
    ORIGINAL_RATE,
    REFINED,
    SAMPLES,
    SIGNAL,
    finished,
    left_out,
)

_MARGIN = 0.5  # seconds that are shown on each side of a clip, where its recording goes on
_REMEMBERED = 2000  # records that have been labelled again, with all their tiers
_ALL_STAGES, _WITHOUT_ALIGNING = range(1, 7), (2, 5, 6)
Tiers = Mapping[str, Any]


class Sound(NamedTuple):
    """A record's audio with its margins."""

    samples: Floats
    rate: int
    offset: float  # the time in it at which the record starts


class _Inputs(NamedTuple):
    """All that a record's labels depend on."""

    alignment: tuple[object, ...]
    marks: object


class ListedRecords(NamedTuple):
    """Every record, with the measures and findings that follow from its edits."""

    version: str
    records: list[Record]
    unlabelled: list[Record]  # those that have none, since they have yet to be labelled again


class Views:
    def __init__(self, session: Session) -> None:
        self._session, self._labelling = session, threading.Lock()
        self._full: dict[_Inputs, Tiers] = {}
        self._light: dict[_Inputs, Tiers] = {}
        self._listing = ListedRecords("", [], [])
        self._sound = lru_cache(maxsize=64)(_read_sound)

    @contextmanager
    def models(self) -> Iterator[Models]:
        with one_blas_thread():
            yield loading.load(recipe=self._session.workspace.root)

    def warm_up(self) -> None:
        """Label one record, which loads every model."""
        if record := next((record for record in self._session.records.values() if record.text), None):
            self._run(record, {}, _ALL_STAGES)

    def listing(self, label: int) -> ListedRecords:
        """Return all records, after labelling up to so many of those that need it."""
        for record in self._listed().unlabelled[:label]:
            self.labelled(record)
        return self._listed()

    def _listed(self) -> ListedRecords:
        with self._session.lock:
            if (version := f"{self._session.version} {len(self._light)}") != self._listing.version:
                found = [(record, self._with_measures(record)) for record in self._session.records.values()]
                records = [known or replace(record, tiers={}) for record, known in found]
                self._listing = ListedRecords(version, records, [record for record, known in found if not known])
            return self._listing

    def _with_measures(self, record: Record) -> Record | None:
        if (inputs := self._inputs(record)) is None:
            return record
        return _with_tiers(record, self._light[inputs], self._exported(record)) if inputs in self._light else None

    def card(self, name: str, wait: bool) -> cards.Card:
        """Return what the page shows of a record.

        Without `wait`, a record that needs aligning comes without its chart, and is marked as stale.
        """
        record = self._session.record(name)
        labelled = self.labelled(record, wait)
        card = cards.card(labelled or replace(record, tiers={}), self._session.language)
        card |= {"revision": revision(record), "edited": record != reverted(record), "ends": record.stretch[1:]}
        with suppress(InputError):  # the page says so if it is played
            sound = self.sound(name)
            card |= cards.waveform(sound.samples, sound.rate) | {"offset": sound.offset}
        return card if labelled else card | {"stale": True}

    def utterance(self, record: Record, wait: bool = True) -> Utterance | None:
        labelled = self.labelled(record, wait)
        return finished(labelled) if labelled and REFINED in labelled else None

    def labelled(self, record: Record, wait: bool = True) -> Record | None:
        """Return the record with the tiers that its edits lead to, or None if that takes aligning and `wait` is off."""
        with self._session.lock:
            exported, inputs = self._session.index.with_tiers(self._exported(record)), self._inputs(record)
            is_aligned = inputs is not None and inputs.alignment == self._alignment(exported, is_exported=True)
        if inputs is None:
            return replace(record, tiers=exported.tiers)
        if inputs not in self._full:
            alike = (tiers for known, tiers in list(self._full.items()) if known.alignment == inputs.alignment)
            aligned = exported.tiers if is_aligned else next(alike, {})
            if REFINED.name not in aligned and not wait:
                return None
            with self._labelling:
                if inputs not in self._full:
                    self._remember(inputs, self._label(record, exported, aligned))
        return _with_tiers(record, self._full[inputs], exported)

    def _label(self, record: Record, exported: Record, aligned: Tiers) -> Tiers:
        if not record.text:
            return {}
        given = exported.only(*GIVEN_TIERS)
        if REFINED.name in aligned:
            return self._run(record, {**aligned, **given}, _WITHOUT_ALIGNING)
        return self._run(record, given, _ALL_STAGES)

    def _remember(self, inputs: _Inputs, tiers: Tiers) -> None:
        with self._session.lock:
            if len(self._full) >= _REMEMBERED:
                del self._full[next(iter(self._full))]
            self._full[inputs], self._light[inputs] = tiers, light(Record("", tiers=tiers))

    def _exported(self, record: Record) -> Record:
        self._session.record(record.id)  # which refuses an id that an update has just removed
        return self._session.exported[record.id]

    def _inputs(self, record: Record) -> _Inputs | None:
        """Return what the record's labels depend on, or None if they are those of the last export."""
        exported = self._exported(record)
        if (record is exported and not self._listed_in(record)) or (record.status == DROPPED and not exported.measures):
            return None
        inputs = _Inputs(self._alignment(record), record.marks)
        return None if inputs == _Inputs(self._alignment(exported, is_exported=True), exported.marks) else inputs

    def _alignment(self, record: Record, is_exported: bool = False) -> tuple[object, ...]:
        exported, listed = self._exported(record), frozenset(() if is_exported else self._listed_in(record))
        is_taken_back = bool(record.text) and not exported.measures and record.status not in (exported.status, DROPPED)
        said = record.text, record.stretch, record.pronunciations, record.correction
        return self._session.opened, record.id, said, listed, is_taken_back

    def _listed_in(self, record: Record) -> list[frozenset[str]]:
        """Return the changed entries of the word list whose words may be in the record."""
        return [lines for word, lines in self._session.listed.items() if word in record.text.casefold()]

    def sound(self, name: str) -> Sound:
        record = self._session.record(name)
        try:
            return self._sound(record.stretch, _MARGIN)
        except InputError:  # a clip is still there when its long recording has gone
            return self._sound(self._source(record), 0.0)

    def with_samples(self, record: Record) -> Record:
        """Add the record's audio. Its speaker is the exported one, since the recipe's models know only those."""
        exported, source = self._exported(record), self._source(record)
        samples = audio.read_audio(source)
        if SIGNAL not in record:  # which is measured at the recording's own rate
            rate = audio.sampling_rate(source)
            record = record.with_tier(ORIGINAL, audio.read_audio(source, rate)).with_tier(ORIGINAL_RATE, rate)
        duration = exported.duration if record.stretch == exported.stretch else round(len(samples) / audio.RATE, 6)
        return replace(record, speaker=exported.speaker, duration=duration).with_tier(SAMPLES, samples)

    def _source(self, record: Record) -> Source:
        """Return the audio that was exported, unless the record's ends have been moved since."""
        return record.audio if record.stretch == self._exported(record).stretch else record.stretch

    def _run(self, record: Record, tiers: Tiers, stages: Iterable[int]) -> Tiers:
        """Have the runner label a record, and return the tiers that the page needs, or why there are none."""
        from inritsu.stages.runner import label_record  # slow to import

        try:
            with self.models() as models:
                given = self._with_trusted(self.with_samples(replace(record, status="", tiers=tiers)), models)
                labelled = label_record(given, models, stages)
        except InputError as error:
            return {FINDINGS.name: [Finding("left_out_audio", values={"reason": str(error)})]}
        if left_out(labelled):
            return {FINDINGS.name: [cards.why_left_out(labelled)]}
        labelled = labelled.with_tier(DRAWING, cards.drawing(labelled, models.language))
        return labelled.only(*KEPT_TIERS, MEASURES, FINDINGS)

    def _with_trusted(self, record: Record, models: Models) -> Record:
        """Give the record what stages 1 and 5 would find in the log and in --labels."""
        exported, option = self._exported(record), record.get(TRUSTED)
        trusted = Trusted()
        if record.correction:
            trusted = for_text(*record.correction, record.text, models.analyse)
        elif option and option.line and not exported.correction:
            is_same = record.text == exported.text
            trusted = option if is_same else for_text(option.line, exported.text, record.text, models.analyse)
        trusted = replace(trusted, marks=record.marks, language=models.language.code, marked_line="")
        record = replace(record, tiers={name: one for name, one in record.tiers.items() if name != TRUSTED.name})
        if not (trusted.line or trusted.marks):
            return record
        readings = trusted.for_readings()
        return (record.with_tier(TRUSTED_READINGS, readings) if readings else record).with_tier(TRUSTED, trusted)


def _with_tiers(record: Record, tiers: Tiers, exported: Record) -> Record:
    _, start, end = record.stretch
    duration = exported.duration if record.stretch == exported.stretch else round((end or 0) - start, 6)
    return replace(record, duration=duration, tiers=tiers)


def _read_sound(stretch: Source, margin: float) -> Sound:
    with open_stream(Source(stretch.location)) as stream:
        rate, seconds = min(stream.rate, 48000), stream.seconds
    start, end = max(0.0, stretch.start - margin), min(seconds, (stretch.end or seconds) + margin)
    return Sound(audio.read_audio(Source(stretch.location, start, end), rate), rate, stretch.start - start)
