"""out/review.tsv, out/report.html and the index of `inritsu review`, from what the stages wrote."""

import os
import zlib
from collections import Counter
from contextlib import suppress
from itertools import chain, starmap
from pathlib import Path
from urllib.parse import quote

import numpy as np

from inritsu.corrections.applying import READ
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.progress import reported
from inritsu.kaldi.tables import Table
from inritsu.languages import get_language
from inritsu.recipe.checks import read_checks, read_fit_measures
from inritsu.recipe.speech import finished
from inritsu.report import entry
from inritsu.report.entry import Entry
from inritsu.report.review import from_check, from_fit_measures, review
from inritsu.report.rows import Rows
from inritsu.review import page
from inritsu.review.index import PATH, Index, Row, write_index
from inritsu.signal import audio
from inritsu.storage.files import write_tsv
from inritsu.utterance import Utterance, dictionary_phrasing
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.word_list import WordList

PAGE_LIMIT = 20_000  # the most doubtful utterances that the page holds
_WAVEFORMS = 1000  # and those of them whose recordings are read, to draw them


class Review:
    """A corpus's utterances, the most doubtful first."""

    def __init__(self, data: DataDir, ali: Path, times: Path, labels: Path) -> None:
        utterances = finished(data, times, labels)
        self._data, self._utterances, self._checks = data, utterances, read_checks(ali)
        self._ali, self._times, self._labels, self._language = ali, times, labels, get_language(data.language)
        keys = data.in_id_order(utterances)
        if self._checks:
            of_transcripts = {key: from_check(self._checks[key]) for key in keys}
        else:
            measures = read_fit_measures(ali)
            of_transcripts = from_fit_measures({key: measures[key] for key in keys})
        self._priorities, self._counts = {}, Counter[str]()
        for key, utterance in step.each(keys, utterances.__getitem__):
            self._priorities[key] = review(utterance, of_transcripts[key])
            self._counts += _tally(utterance)
        self._ranked = sorted(self._priorities, key=lambda key: -self._priorities[key].score)
        self._suspects = sum(priority.suspect for priority in self._priorities.values())

    def note(self) -> str:
        faulty = sum(bool(self._checks[key].audio_faults) for key in self._ranked if key in self._checks)
        verb = "is" if self._suspects == 1 else "are"
        note = f"{self._suspects} of the {len(self._ranked)} transcripts {verb} suspect"
        if faulty:
            note += f", and {faulty} of the recordings noisy or clipped"
        return f"{note}; see out/review.tsv" if self._suspects or faulty else note

    def write_table(self, out: Outputs) -> None:
        rows = ((self._data.id[key], self._priorities[key]) for key in self._ranked)
        with out.replacing("review.tsv") as path:
            write_tsv(path, ("id", "score", "reason"), ((name, f"{one.score:.4f}", one.reason) for name, one in rows))

    def write_index(self, recipe: Path) -> Index:
        data, rows = self._data, Rows(recipe, self._data, self._labels)
        f0, read = read_scp(data.path / "f0.scp"), data.path / READ

        def labelled(key: str) -> Row:
            utterance, text = self._utterances[key], data.text[key]
            suggestion = self._checks[key].suggestion if key in self._checks else ""
            fields = entry.heading(data.id[key], data.speaker[key], text, self._priorities[key], suggestion)
            fields |= entry.alignment(utterance, self._language.has_accents)
            return rows.labelled(key, fields | entry.pitch(f0[key] if key in f0 else np.zeros(0)), utterance)

        failed = [data.path / f"failed_{name}" for name in ("text", "mfcc", "f0")]
        failed += [folder / "failed" for folder in (self._ali, self._times, self._labels)]
        left_out = rows.left_out(data.in_id_order(data.text.keys() - self._priorities.keys()), failed)
        facts = {
            "language": self._language.code,
            "summary": self._summary(),
            "corrections": read.read_text(encoding="utf-8").split() if read.exists() else [],
            "word_list": WordList(recipe / "conf", self._language).lines_used(data.path),
        }
        write_index(recipe / PATH, facts, chain(map(labelled, reported(self._ranked)), left_out, rows.unmatched()))
        return Index(recipe / PATH)

    def write_page(self, out: Outputs, index: Index) -> None:
        def shown(place: int, key: str) -> Entry:
            fields = index.entry(self._data.id[key]) | {"audio": self._playable(key, out.folder)}
            if place < _WAVEFORMS:
                with suppress(InputError):  # the page says so if it is played
                    fields |= entry.waveform(audio.read_audio(self._data.source(key)), audio.RATE)
            return fields

        recipe = out.folder.resolve().parent
        settings = {
            "key": f"{zlib.crc32(bytes(recipe)):08x}",  # under which the browser keeps edits
            "language": self._language.code,
            "accented": self._language.has_accents,
            "summary": self._summary(),
            "total": len(self._ranked),
        }
        entries = starmap(shown, enumerate(self._ranked[:PAGE_LIMIT]))
        out.write_lines("report.html", page.page(recipe.name, settings, entries))

    def _summary(self) -> dict[str, str]:
        data, ranked, counts = self._data, self._ranked, self._counts
        unimported = len(Table(path, str)) if (path := data.path / "failed_import").exists() else 0
        summary = {
            "utterances": f"{len(ranked):,}",
            "minutes": f"{sum(data.duration[key] for key in ranked) / 60:,.1f}",
            "speakers": f"{len(data.by_speaker(ranked)):,}",
            "left out (failed.tsv)": f"{len(data.id) - len(ranked) + unimported:,}",
            "suspect transcripts": f"{self._suspects:,}",
            "pauses": f"{counts['pauses']:,}",
        }
        if self._language.has_accents:
            summary["accent phrases"] = f"{counts['phrases']:,}"
            summary["unlike the dictionary"] = f"{counts['differ'] / counts['phrases']:.0%}"
            summary["under 60% sure"] = f"{counts['unsure'] / counts['phrases']:.0%}"
            summary["with your labels"] = f"{counts['trusted']:,}"
        return summary

    def _playable(self, key: str, out: Path) -> tuple[str, float]:
        """The recording itself if a browser can play it, or else a copy."""
        source = self._data.source(key)
        path, start = Path(source.location), source.start
        try:
            if not audio.plays_in_browsers(source):
                path, start = out / "audio" / f"{self._data.id[key]}.wav", 0.0
                audio.write_audio(path, audio.read_audio(source))
        except InputError as error:  # the page says so if it is played
            print(error)
        return quote(os.path.relpath(path.resolve(), out.resolve())), start


def _tally(utterance: Utterance) -> Counter[str]:
    expected = {phrase[:3] for phrase in dictionary_phrasing(utterance).phrases}
    return Counter(
        phrases=len(utterance.phrases),
        pauses=len(utterance.pauses) - 1,
        differ=sum(phrase[:3] not in expected for phrase in utterance.phrases),
        unsure=sum((phrase.confidence or 0) < entry.UNSURE for phrase in utterance.phrases),
        trusted=int(all(phrase.confidence == 1 for phrase in utterance.phrases)),
    )
