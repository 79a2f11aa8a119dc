"""A whole corpus for review, the most doubtful record first: as a table, as a page, and as the editor's index."""

import os
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain
from pathlib import Path
from urllib.parse import quote

from inritsu.corpus.unmatched import still_unmatched
from inritsu.corrections.anchors import Anchors
from inritsu.corrections.overlay import READ
from inritsu.corrections.store import ACCENTS, Store
from inritsu.corrections.trusted import TRUSTED
from inritsu.errors import InputError
from inritsu.exports.selection import spreads
from inritsu.findings import Finding
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.progress import reported
from inritsu.kaldi.tables import read_optional_table
from inritsu.languages import Language
from inritsu.record import DROPPED, Correction, Record
from inritsu.review import cards, page
from inritsu.review.index import write_index
from inritsu.signal import audio
from inritsu.storage.files import write_tsv
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.records import LongRecordings, Records
from inritsu.workspace.tiers import FINDINGS, LISTED_LANGUAGE, RECOGNISED, finished, left_out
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
            **self._summary,
            "corrections": read.read_text(encoding="utf-8").split() if read.exists() else [],
            "word_list": WordList(workspace.conf, self._language).lines_used(workspace.data),
        }
        labelled = (self._records[key] for key in reported(self._ranked))
        known = map(self._with_correction, chain(labelled, self._left_out()))
        write_index(workspace.index, facts, chain(known, self._unmatched()))

    def write_page(self) -> None:
        def shown(place: int, record: Record) -> cards.Card:
            card = cards.card(record) | {"audio": self._playable(record)}
            return card if place < _WAVEFORMS else {name: value for name, value in card.items() if name != "wave"}

        recipe = self._workspace.out.resolve().parent
        settings = {
            "key": f"{zlib.crc32(bytes(recipe)):08x}",  # under which the browser keeps edits
            "language": self._language.code,
            "accented": self._language.takes_labels,
            **self._summary,
            "total": len(self._ranked),
        }
        shown_cards = map(shown, range(PAGE_LIMIT), self._in_order())
        Outputs(self._workspace.out, "review").write_lines("report.html", page.page(recipe.name, settings, shown_cards))

    @cached_property
    def _summary(self) -> dict[str, object]:
        """The lines at the top of the page by their headings, and how each measure is spread."""
        tally, speakers, seconds = Counter[str](), set(), 0.0
        for record in self._in_order():
            utterance = finished(record)
            tally += self._language.tally(utterance) + Counter(
                pauses=len(utterance.pauses) - 1, suspect=record.is_suspect
            )
            speakers.add(record.speaker)
            seconds += record.duration
        unimported = len(read_optional_table(self._workspace.data / "failed_import"))
        lines = {
            "utterances": f"{len(self._ranked):,}",
            "minutes": f"{seconds / 60:,.1f}",
            "speakers": f"{len(speakers):,}",
            "left out (failed.tsv)": f"{len(self._records) - len(self._ranked) + unimported:,}",
            "suspect transcripts": f"{tally['suspect']:,}",
            "pauses": f"{tally['pauses']:,}",
        }
        return {"summary": lines | self._language.summary(tally), "measures": spreads(self._in_order())}

    @cached_property
    def _made_for(self) -> dict[str | None, str]:
        """The transcript that each of the user's accent labels was made for."""
        return {edit.value: edit.anchor.text for edit in Store(self._workspace).edits() if edit.field == ACCENTS}

    def _with_correction(self, record: Record) -> Record:
        if TRUSTED in record and (label := record[TRUSTED].line) in self._made_for:
            return record.edited(correction=Correction(label, self._made_for[label]))
        return record

    def _left_out(self) -> Iterator[Record]:
        for record in self._records.in_id_order(self._records.keys() - self._ranked):
            if record.audio.location and record.text:  # or there is nothing to show
                reason = "" if record.status == DROPPED else left_out(record)
                tiers = record.only(RECOGNISED, LISTED_LANGUAGE, TRUSTED)
                yield replace(record, tiers=tiers).with_tier(FINDINGS, [Finding("left_out", values={"reason": reason})])

    def _unmatched(self) -> Iterator[Record]:
        """Yield a record with no text for each stretch of speech that --split found no line for."""
        anchors, paths = Anchors(self._records.bare), LongRecordings(self._workspace).paths
        taken = set(anchors.keys)
        for one in still_unmatched(self._workspace, self._records.bare):
            stretch = Source(paths.get(one.recording, ""), round(one.start, 2), round(one.end, 2))
            if (name := f"{one.recording}_at{round(100 * stretch.start):07}") in taken:
                continue
            taken.add(name)
            tried = anchors.keys.get(one.note.values.get("line", ""))  # another try of a line is offered that line
            offer = Finding("suggestion", values={"text": anchors.records[tried].text if tried else one.heard})
            record = Record(
                name, anchors.speaker_near(stretch), "", stretch, audio=stretch, duration=one.end - one.start
            )
            yield record.with_tier(FINDINGS, [one.note, offer])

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
