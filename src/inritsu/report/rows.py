"""Each utterance of a recipe as a row of the review index: labelled, left out, or speech that matched no line."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from inritsu.corrections.applying import Placement
from inritsu.corrections.items import DROPPED, Item
from inritsu.corrections.store import ACCENTS, Store
from inritsu.corrections.subjects import Corpus
from inritsu.corrections.trusted import read_trusted
from inritsu.errors import InputError
from inritsu.kaldi.datadir import DataDir, Source
from inritsu.kaldi.tables import read_table
from inritsu.report import entry
from inritsu.report.entry import Entry
from inritsu.report.review import Priority
from inritsu.review.index import LABELLED, LEFT_OUT, UNMATCHED, Line, Record, Row, State
from inritsu.storage.encodings import read_lines
from inritsu.utterance import Utterance


def line_of(fields: Entry, kind: str, status: str) -> Line:
    trusted, suspect, unsure = (bool(fields.get(name)) for name in ("trusted", "suspect", "unsure"))
    return Line(
        fields["id"], fields["speaker"], fields["text"], kind, status, trusted, suspect, unsure, fields["faults"]
    )


class Rows:
    def __init__(self, recipe: Path, data: DataDir, labels: Path) -> None:
        self._recipe, self._data, self._corpus = recipe, data, Corpus(data, recipe)
        self._placement, self._trusted = Placement(self._corpus), read_trusted(labels)
        corrections = (edit for edit in Store(recipe).edits() if edit.field == ACCENTS)
        self._texts = {edit.value: edit.subject.text for edit in corrections}  # that each label was made for

    def labelled(self, key: str, fields: Entry, utterance: Utterance) -> Row:
        record = self._record(key)
        return Row(line_of(fields, LABELLED, record.state.item.status), record, fields, utterance)

    def left_out(self, keys: Iterable[str], failed: Iterable[Path]) -> Iterator[Row]:
        """`failed` has the tables with the reasons."""
        reasons: dict[str, str] = {}
        for table in failed:
            reasons = (read_table(table) if table.exists() else {}) | reasons
        for key in keys:
            try:
                record = self._record(key)
            except InputError:  # it has no audio to show
                continue
            name, speaker, text, _, status = record.state.item
            fields = entry.heading(name, speaker, text, Priority(0, "" if status == DROPPED else reasons.get(key, "")))
            yield Row(line_of(fields, LEFT_OUT, status), record, fields, None)

    def unmatched(self) -> Iterator[Row]:
        """What --split found no line for. Another try of a line has that line as its suggestion."""
        corpus, table = self._corpus, self._recipe / "out/unmatched.tsv"
        lines = list(read_lines(table, composed=False))[1:] if corpus.long_recordings and table.exists() else []
        taken = set(corpus.keys)
        for _, line in lines:
            try:
                recording, start, end, heard, note = line.split("\t")[:5]
                stretch = Source(corpus.long_recordings[recording], float(start), float(end))
            except (ValueError, KeyError):  # the user has edited the table
                continue
            if (name := f"{recording}_at{round(100 * stretch.start):07}") in taken:
                continue
            taken.add(name)
            item, tried = Item(name, corpus.speaker_near(stretch), "", stretch), note.rpartition(" ")[2]
            suggestion = self._data.text[corpus.keys[tried]] if tried in corpus.keys else heard
            fields = entry.heading(name, item.speaker, "", Priority(0, note), suggestion)
            yield Row(line_of(fields, UNMATCHED, ""), Record("", item, State(item), stretch), fields, None)

    def _record(self, key: str) -> Record:
        imported, change = self._placement.imported(key), self._placement.earlier.get(key)
        state = State(change.now._replace(text=self._data.text.get(key, "")) if change else imported)
        if key in self._trusted and (line := self._trusted[key].line) in self._texts:
            state = state._replace(label=line, label_text=self._texts[line])
        return Record(key, imported, state, self._data.source(key))
