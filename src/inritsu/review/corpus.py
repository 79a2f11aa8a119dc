"""A whole corpus for review, the most doubtful record first: as a table, as a page, and as the editor's index."""

import os
import zlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from urllib.parse import quote

from inritsu.corpus.clips import Unmatched
from inritsu.corpus.unmatched import still_unmatched, with_margins
from inritsu.corrections.anchors import Anchors
from inritsu.corrections.overlay import READ
from inritsu.corrections.store import ACCENTS, Store
from inritsu.corrections.trusted import TRUSTED
from inritsu.errors import InputError
from inritsu.exports.selection import Spread, spreads
from inritsu.findings import Finding
from inritsu.kaldi.progress import reported
from inritsu.languages import Language
from inritsu.record import DROPPED, Correction, Record
from inritsu.review import cards, page
from inritsu.review.filters import cause_of, searched
from inritsu.review.index import GIVEN_TIERS, light, write_index
from inritsu.review.summary import summarised
from inritsu.signal import audio
from inritsu.storage.files import write_tsv
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.records import LongRecordings, Records
from inritsu.workspace.tiers import FINDINGS
from inritsu.workspace.word_list import WordList

PAGE_LIMIT = 20_000  # the most doubtful records that out/report.html holds
_WAVEFORMS = 1000  # and those of them whose waveforms it holds too


class Review:
    def __init__(self, records: Records, keys: Sequence[str], language: Language) -> None:
        """`keys` are those of the records that came through every stage."""
        self._records, self._workspace, self._language = records, records.workspace, language
        doubts = {record.key: record.measures["doubt"] or 0 for record in records.in_id_order(keys)}
        self._ranked = sorted(doubts, key=lambda key: -doubts[key])

    def _in_order(self) -> Iterator[Record]:
        return (self._records[key] for key in self._ranked)

    def write_table(self) -> None:
        rows = ((one.id, f"{one.measures['doubt']:.4f}", cards.reason(one)) for one in self._in_order())
        with Outputs(self._workspace.out, "review").replacing("review.tsv") as path:
            write_tsv(path, ("id", "score", "reason"), rows)

    def write_index(self) -> None:
        workspace, read = self._workspace, self._workspace.data / READ
        facts = {
            "language": self._language.code,
            "measures": self._spreads,
            "corrections": read.read_text(encoding="utf-8").split() if read.exists() else [],
            "word_list": WordList(workspace.conf, self._language).lines_used(workspace.data),
        }
        labelled = (self._with_correction(self._records[key]) for key in reported(self._ranked))
        write_index(workspace.index, facts, chain(labelled, self._unlabelled))

    def write_page(self) -> None:
        def shown(place: int, record: Record) -> cards.Card:
            record = self._with_correction(record)
            card = cards.card(record, self._language) | {
                "audio": self._playable(record),
                "cause": cause_of(record),
                "searched": searched(record.id, record.text),
            }
            if self._language.marking:  # what a downloaded correction is anchored to
                card["subject"] = anchors.anchor(record.key)[2:6]
            return card if place < _WAVEFORMS else {name: value for name, value in card.items() if name != "wave"}

        recipe, anchors = self._workspace.out.resolve().parent, Anchors(self._records.bare)
        labelled = (replace(one, tiers=light(one)) for one in map(self._with_correction, self._in_order()))
        settings = {
            "key": f"{zlib.crc32(bytes(recipe)):08x}",  # under which the browser keeps edits
            **page.settings_of(self._language),
            "measures": self._spreads,
            "corpus": summarised(chain(labelled, self._unlabelled), self._language),
            "total": len(self._ranked),
        }
        shown_cards = map(shown, range(PAGE_LIMIT), self._in_order())
        Outputs(self._workspace.out, "review").write_lines("report.html", page.page(recipe.name, settings, shown_cards))

    @cached_property
    def _spreads(self) -> Mapping[str, Spread]:
        """How each measure is spread over the corpus."""
        return spreads(self._in_order())

    @cached_property
    def _made_for(self) -> dict[str | None, str]:
        """The transcript that each of the user's accent labels was made for."""
        return {edit.value: edit.anchor.text for edit in Store(self._workspace).edits() if edit.field == ACCENTS}

    def _with_correction(self, record: Record) -> Record:
        if (trusted := record.get(TRUSTED)) and trusted.line in self._made_for:
            record = record.edited(correction=Correction(trusted.line, self._made_for[trusted.line]))
        return record.edited(marks=trusted.marks) if trusted and trusted.marks else record

    @cached_property
    def _unlabelled(self) -> list[Record]:
        return [*map(self._with_correction, self._left_out()), *self._unmatched()]

    def _left_out(self) -> Iterator[Record]:
        for record in self._records.in_id_order(self._records.keys() - self._ranked):
            if record.audio.location and record.text:  # or there is nothing to show
                findings = [] if record.status == DROPPED else [cards.why_left_out(record)]
                yield replace(record, tiers=record.only(*GIVEN_TIERS)).with_tier(FINDINGS, findings)

    def _unmatched(self) -> Iterator[Record]:
        """Yield a record with no text for each stretch of speech that --split found no line for."""
        anchors, paths = Anchors(self._records.bare), LongRecordings(self._workspace).paths
        taken, unmatched = set(anchors.keys), still_unmatched(self._workspace, self._records.bare)
        clips = [record.imported.stretch for record in anchors.records.values() if record.imported.text]
        for one in unmatched:
            if (name := f"{one.recording}_at{round(100 * round(one.start, 2)):07}") in taken:
                continue
            taken.add(name)
            stretch = with_margins(one, unmatched, clips, paths.get(one.recording, ""))
            seconds = round((stretch.end or 0) - stretch.start, 2)
            record = Record(name, anchors.speaker_near(stretch), "", stretch, audio=stretch, duration=seconds)
            yield record.with_tier(FINDINGS, [one.note, *self._hints(one, anchors)])

    def _hints(self, speech: Unmatched, anchors: Anchors) -> Iterator[Finding]:
        """Offer another try of a line that line. What was heard is offered only where sounds can be written as text."""
        if tried := anchors.keys.get(speech.note.values.get("line", "")):
            yield Finding("suggestion", values={"text": anchors.records[tried].text})
        elif speech.heard and self._language.readings:
            yield Finding("suggestion", values={"text": speech.heard})
        elif speech.heard:
            yield Finding("heard", values={"heard": speech.heard})

    def _playable(self, record: Record) -> tuple[str, float]:
        """Return the address of the recording if a browser can play it, or else of a copy, and where it starts."""
        out, path, start = self._workspace.out, Path(record.audio.location), record.audio.start
        try:
            if not audio.plays_in_browsers(record.audio):
                path, start = out / "audio" / f"{record.id}.wav", 0.0
                audio.write_audio(path, audio.read_audio(record.audio))
        except InputError:  # the page says so if it is played
            pass
        return quote(os.path.relpath(path.resolve(), out.resolve())), start
