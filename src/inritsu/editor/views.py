"""Each record as it is after the user's edits, labelled again by the runner where the edits call for that."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from inritsu.arrays import Floats
from inritsu.corrections.resolution import for_text
from inritsu.corrections.trusted import TRUSTED, TRUSTED_READINGS
from inritsu.editor.session import Session, revision
from inritsu.errors import InputError
from inritsu.findings import Finding
from inritsu.kaldi.datadir import Source
from inritsu.record import DROPPED, KEPT, Record
from inritsu.review import cards
from inritsu.review.index import KEPT_TIERS
from inritsu.signal import audio
from inritsu.signal.stream import open_stream
from inritsu.threads import one_blas_thread
from inritsu.utterance import Utterance
from inritsu.workspace import loading
from inritsu.workspace.models import Models
from inritsu.workspace.tiers import (
    DRAWING,
    FINDINGS,
    LISTED_LANGUAGE,
    MEASURES,
    RECOGNISED,
    REFINED,
    SAMPLES,
    USUAL_MISFIT,
    finished,
    left_out,
)

_MARGIN = 0.5  # seconds that are shown on each side of a clip, where its recording goes on
_REMEMBERED = 2000  # records that have been labelled again
_ALL_STAGES, _WITHOUT_ALIGNING = range(1, 7), (2, 5, 6)


class Sound(NamedTuple):
    """A record's audio with its margins."""

    samples: Floats
    rate: int
    offset: float  # the time in it at which the record starts


class Views:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._aligned: dict[tuple[object, ...], Record] = {}
        self._sound = lru_cache(maxsize=64)(_read_sound)

    @contextmanager
    def models(self) -> Iterator[Models]:
        with one_blas_thread():
            yield loading.load(recipe=self._session.workspace.root)

    def warm_up(self) -> None:
        """Label one record, which loads every model."""
        for name in self._session.find("all", "", "")[:1]:
            self._run(self._session.record(name), _ALL_STAGES)

    def card(self, name: str, wait: bool) -> cards.Card:
        """Without `wait`, a record that needs aligning comes without its chart, and is marked as stale."""
        record = self._session.record(name)
        if labelled := self.labelled(record, wait):
            self._session.note_labelled(labelled)
        card = cards.card(labelled) if labelled else cards.card(replace(record, tiers={})) | {"stale": True}
        card |= {"revision": revision(record), "edited": record != record.imported, "ends": record.stretch[1:]}
        with suppress(InputError):  # the page says so if it is played
            sound = self.sound(name)
            card |= cards.waveform(sound.samples, sound.rate) | {"offset": sound.offset}
        return card

    def utterance(self, record: Record, wait: bool = True) -> Utterance | None:
        labelled = self.labelled(record, wait)
        return finished(labelled) if labelled and REFINED in labelled else None

    def labelled(self, record: Record, wait: bool = True) -> Record | None:
        """Return the record with the tiers that its edits lead to, or None if that takes aligning and `wait` is off."""
        with self._session.lock:
            exported = self._session.index.with_tiers(self._session.exported[record.id])
            listed = tuple(line for line in self._session.word_list.lines() if line.split()[0] in record.text)
            is_reworded = any(word in record.text for word in self._session.changed_words())
        is_same = (record.text, record.stretch) == (exported.text, exported.stretch) and not is_reworded
        is_taken_back = REFINED not in exported and record.status != exported.status and record.status in (KEPT, "")
        if not record.text or (record.status == DROPPED and REFINED not in exported):
            return replace(record, tiers=exported.tiers if is_same else {})

        key = (self._session.opened, record.id, record.text, record.stretch, listed)
        base = self._aligned.get(key) or (exported if is_same and not is_taken_back else None)
        if base and (record.correction == base.correction or REFINED not in base):
            return replace(record, tiers=base.tiers)
        if base and record.correction and record.correction.text == record.text:
            relabelled = self._run(replace(record, tiers=base.tiers), _WITHOUT_ALIGNING)
            if REFINED in relabelled:  # unless the label has other readings
                return relabelled
        if not wait:
            return None
        given = exported.only(RECOGNISED, LISTED_LANGUAGE, USUAL_MISFIT)
        labelled = self._run(replace(record, tiers=given), _ALL_STAGES)
        with self._session.lock:
            if len(self._aligned) >= _REMEMBERED:
                del self._aligned[next(iter(self._aligned))]
            self._aligned[key] = labelled
        return labelled

    def sound(self, name: str) -> Sound:
        record = self._session.record(name)
        try:
            return self._sound(record.stretch, _MARGIN)
        except InputError:  # a clip is still there when its long recording has gone
            return self._sound(self._source(record), 0.0)

    def with_samples(self, record: Record) -> Record:
        samples = audio.read_audio(self._source(record))
        is_exported = record.stretch == self._session.exported[record.id].stretch
        duration = record.duration if is_exported else round(len(samples) / audio.RATE, 6)
        return replace(record, duration=duration).with_tier(SAMPLES, samples)

    def _source(self, record: Record) -> Source:
        """Return the audio that was exported, unless the record's ends have been moved since."""
        return record.audio if record.stretch == self._session.exported[record.id].stretch else record.stretch

    def _run(self, record: Record, stages: Iterable[int]) -> Record:
        """Have the runner label a record, and keep the tiers that the page needs, or the reason why there are none."""
        from inritsu.stages.runner import label_record  # slow to import

        try:
            with self.models() as models:
                given = self.with_samples(replace(record, status=""))
                if record.correction:
                    trusted = for_text(*record.correction, record.text, models.analyse)
                    given = given.with_tier(TRUSTED_READINGS, trusted).with_tier(TRUSTED, trusted)
                labelled = label_record(given, models, stages)
            if reason := left_out(labelled):
                raise InputError(reason)
        except InputError as error:
            return replace(record, tiers={FINDINGS.name: [Finding("left_out", values={"reason": str(error)})]})
        labelled = labelled.with_tier(DRAWING, cards.drawing(labelled, models.language))
        return replace(record, tiers=labelled.only(*KEPT_TIERS, MEASURES, FINDINGS))


def _read_sound(stretch: Source, margin: float) -> Sound:
    with open_stream(Source(stretch.location)) as stream:
        rate, seconds = min(stream.rate, 48000), stream.seconds
    start, end = max(0.0, stretch.start - margin), min(seconds, (stretch.end or seconds) + margin)
    return Sound(audio.read_audio(Source(stretch.location, start, end), rate), rate, stretch.start - start)
