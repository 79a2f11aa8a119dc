"""Bringing data/train into line with the user's mended transcripts, moved ends, new clips and dropped utterances.

Its own tables are rewritten, so every later step and the stamps see the edits as they would a change to the corpus.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path

from inritsu.corrections.adoption import some
from inritsu.corrections.items import CHANGES, CLIP, DROPPED, ENDS, FIELDS, KEPT, TEXT, Change, Item, read_changes
from inritsu.corrections.store import Edit, Store
from inritsu.corrections.subjects import Corpus, Subject
from inritsu.errors import InputError
from inritsu.kaldi.datadir import DataDir, Source, write_speakers
from inritsu.kaldi.tables import read_table, write_table
from inritsu.signal.audio import excerpt
from inritsu.signal.stream import open_stream
from inritsu.storage.files import write_lines
from inritsu.workspace.outputs import Outputs

READ = "corrections_read"  # in a data directory: the files of the store that it is up to date with
_AUDIO_TABLES = ("wav.scp", "segments", "utt2dur")


def apply_edits(recipe: Path) -> list[str]:
    """Gives notes for the user."""
    store, folder = Store(recipe), recipe / "data/train"
    names = store.names()
    edits = [edit for name in names for edit in store.read(name) if edit.field in FIELDS]
    notes = _rewrite(recipe, edits) if edits or read_changes(folder) else []
    write_lines(folder / READ, names)
    return notes


def undo_edits(recipe: Path) -> None:
    """Put back what was imported, before stage 0 imports again."""
    if read_changes(recipe / "data/train"):
        _rewrite(recipe, [])


class Placement:
    """Each utterance of a data directory as it was imported, and as the edits that it is told of would have it."""

    def __init__(self, corpus: Corpus) -> None:
        self.corpus, data = corpus, corpus.data
        self.earlier = {
            key: change
            for key, change in read_changes(data.path).items()
            if data.id.get(key) == change.imported.id or not change.imported.text
        }
        self.edited: dict[str, Item] = {}
        self.lapsed: dict[str, bool] = {}  # by id, whether a mended transcript has yielded to its source
        self.unplaced: dict[tuple[str, str], str | None] = {}  # the last value for each id and field
        self._new = {key: one.imported for key, one in self.earlier.items() if not one.imported.text}
        self._keys = {item.id: key for key, item in self._new.items()} | corpus.keys
        self._find = cache(corpus.find)

    def imported(self, key: str) -> Item:
        if key in self._new:
            return self._new[key]
        data, change = self.corpus.data, self.earlier.get(key)
        text = data.text.get(key, "")
        if change and text in change.texts:
            text = change.imported.text
        stretch = change.imported.stretch if change and change.is_cut else self.corpus.stretch(key)
        return Item(data.id[key], data.speaker[key], text, stretch)

    def take(self, edit: Edit) -> None:
        subject = edit.subject
        if edit.field == CLIP:
            self._add_clip(subject)
        keys = self._keys_for(subject, exactly=edit.field in (ENDS, CLIP))
        for key in keys:
            imported = self.imported(key)
            self.edited[key] = now = self.edited.get(key, imported).after(edit, imported)
            if edit.field == TEXT:
                self.lapsed[now.id] = edit.value not in (None, now.text)
        if not keys:
            self.unplaced[subject.id, edit.field] = edit.value

    def _keys_for(self, subject: Subject, exactly: bool) -> list[str]:
        """Times hold only `exactly`: in the same file, and for one utterance."""
        own = self._keys.get(subject.id)
        try:
            if own and self.corpus.is_stretch(subject, self.imported(own).stretch):
                return [own]
        except InputError:  # stage 2 lists it, with the reason
            return []
        keys = [key for key in self._find(subject) if key not in self._new]
        is_same = len(keys) == 1 and self.corpus.subject(keys[0]).recording == subject.recording
        return keys if is_same or not exactly else []

    def _add_clip(self, subject: Subject) -> None:
        """Unless the script has since gained its line."""
        if subject.id in self._keys or set(self._find(subject)) - self._new.keys():
            return
        for recording in self.corpus.long_recordings.values():
            stretch = Source(recording, subject.start, subject.end)
            if self.corpus.is_stretch(subject, stretch):
                speaker, data = self.corpus.speaker_near(stretch), self.corpus.data
                last = max(key for key in data.speaker if data.speaker[key] == speaker and key not in self._new)
                key = f"{last}-{subject.id}" if len(data.speakers) > 1 else subject.id  # keys sort by speaker
                self._new[key], self._keys[subject.id] = Item(subject.id, speaker, "", stretch), key
                return


def _rewrite(recipe: Path, edits: Iterable[Edit]) -> list[str]:
    """It may be killed at any point, so the table of changes first gains the new ones, and only last loses the old."""
    data = DataDir(recipe / "data/train")
    placement = Placement(Corpus(data, recipe))
    for edit in edits:
        placement.take(edit)
    tables = {name: read_table(data.path / name) for name in _AUDIO_TABLES if (data.path / name).exists()}
    changes, notes = {}, list(_notes(placement))
    for key in placement.earlier.keys() | placement.edited.keys():
        imported, earlier = placement.imported(key), placement.earlier.get(key)
        now = placement.edited.get(key, imported)
        rows = {name: table[key] for name, table in tables.items() if key in table}
        if earlier and earlier.is_cut:
            rows = earlier.rows
        changes[key] = Change(
            imported, now, rows, sorted({now.text, imported.text, *(earlier.texts if earlier else ())})
        )
    were_cut = {key: changes[key]._replace(now=one.now) for key, one in placement.earlier.items() if one.is_cut}
    _write_changes(data, changes | were_cut)
    recut = were_cut.keys() | {key for key, change in changes.items() if change.is_cut}
    if recut:
        notes += _cut(recipe, placement.corpus, {key: changes[key] for key in recut})
        _write_audio_tables(recipe, data, tables, {key: changes[key] for key in recut})
    _write_text_tables(data, changes)
    _write_changes(data, {key: one for key, one in changes.items() if one.now != one.imported and one.now.text})
    return notes


def _write_changes(data: DataDir, changes: Mapping[str, Change]) -> None:
    write_table(data.path / CHANGES, {key: change.to_json() for key, change in changes.items()})


def _cut(recipe: Path, corpus: Corpus, changes: Mapping[str, Change]) -> Iterator[str]:
    """Write each clip that is not yet as it should be, and with --split its line of out/segments."""
    out, names = Outputs(recipe / "out", "corrected"), {path: name for name, path in corpus.long_recordings.items()}
    segments = read_table(out.folder / "segments") if names else {}
    for change in changes.values():
        name, (location, start, end) = change.now.id, change.now.stretch
        clip = f"clips/{name}.wav"
        if not change.now.text or not (change.is_cut or location in names):
            segments.pop(name, None)
            out.remove(clip)
            continue
        try:
            with open_stream(Source(location)) as stream:
                wave = excerpt(stream, start, end or stream.seconds)
        except InputError as error:
            yield f"{name} cannot be cut again: {error}"
            continue
        if not (out.folder / clip).exists() or (out.folder / clip).read_bytes() != wave:
            with out.replacing(clip) as path:
                path.write_bytes(wave)
        if location in names:
            segments[name] = f"{names[location]} {start:.2f} {end:.2f}"
    if names:
        out.write_lines("segments", (f"{name} {segments[name]}" for name in sorted(segments)))


def _write_audio_tables(
    recipe: Path, data: DataDir, tables: dict[str, dict[str, str]], changes: Mapping[str, Change]
) -> None:
    for key, change in changes.items():
        rows, (_, start, end) = change.rows, change.now.stretch
        if change.is_cut:
            seconds, clip = round((end or start) - start, 6), recipe.absolute() / f"out/clips/{change.now.id}.wav"
            rows = {"wav.scp": str(clip), "segments": f"{key}-clip 0 {seconds}", "utt2dur": str(seconds)}
        for name, table in tables.items():
            row_key = f"{key}-clip" if name == "wav.scp" and "segments" in tables else key
            if change.now.text and name in rows and (change.is_cut or row_key == key):
                table[row_key] = rows[name]
            else:
                table.pop(row_key, None)
    for name, table in tables.items():
        write_table(data.path / name, table)


def _write_text_tables(data: DataDir, changes: Mapping[str, Change]) -> None:
    items = {key: change.now for key, change in changes.items() if change.now.text}
    gone = {key for key, change in changes.items() if not change.now.text}

    def updated(table: Mapping[str, str], field: str) -> dict[str, str]:
        kept = {key: value for key, value in table.items() if key not in gone}
        return kept | {key: getattr(item, field) for key, item in items.items()}

    texts, speakers, ids = updated(data.text, "text"), updated(data.speaker, "speaker"), updated(data.id, "id")
    if texts != data.text:
        write_table(data.path / "text", texts)
    if speakers != data.speaker:
        write_table(data.path / "utt2id", ids)
        write_speakers(data.path, speakers)
    dropped = {key: "you dropped it in `inritsu review`" for key, item in items.items() if item.status == DROPPED}
    if dropped or (data.path / DROPPED).exists():
        write_table(data.path / DROPPED, dropped)
    heard = (key for key, item in items.items() if item.status == KEPT or item.text != changes[key].imported.text)
    write_table(data.path / KEPT, {key: items[key].id for key in heard if key not in dropped})


def _notes(placement: Placement) -> Iterator[str]:
    if lapsed := sorted(name for name, has_lapsed in placement.lapsed.items() if has_lapsed):
        yield f"the transcript has changed at its source since you mended it, and the source counts: {some(lapsed)}"
    if unplaced := sorted({name for (name, _), value in placement.unplaced.items() if value}):
        yield f"edits are kept but not used, as their audio has gone or is now cut otherwise: {some(unplaced)}"
