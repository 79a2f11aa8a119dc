"""Laying the user's transcripts, pronunciations, ends, new clips, speakers and dropped utterances over the import.

The result is data/train, so every later step and every Kaldi tool sees the corpus as the user has corrected it.
"""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache

from inritsu.corrections.anchors import Anchor, Anchors
from inritsu.corrections.imported import CUTS, Import, Tables, has_overlay
from inritsu.corrections.store import CLIP, CORPUS_FIELDS, ENDS, RENAMED, SPEAKER, Edit, Store
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.tables import write_table
from inritsu.record import DROPPED, Record
from inritsu.storage.files import some, write_lines
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import LongRecordings, read_corrected, records_of, write_corrected

READ = "corrections_read"  # in a data directory: the files of the log that it is up to date with
_PRONOUNCED = "pronounced"  # the table by which the stamp of stage 1 notices a corrected pronunciation


def apply_edits(workspace: Workspace) -> list[str]:
    """Bring data/train up to date with the log of edits, and return notes for the user."""
    store = Store(workspace)
    names = store.names()
    edits = [edit for name in names for edit in store.read(name) if edit.field in CORPUS_FIELDS]
    notes = _lay_over(workspace, edits) if edits or has_overlay(workspace) else []
    write_lines(workspace.data / READ, names)
    return notes


def lift_edits(workspace: Workspace) -> None:
    """Make data/train the plain import again, before stage 0 writes into it."""
    if has_overlay(workspace):
        _lay_over(workspace, [])


class _Placement:
    """The imported records, and those of them that the edits which it has taken so far have changed."""

    def __init__(self, imported: Mapping[str, Record], long_recordings: Iterable[str]) -> None:
        self._anchors, self._long_recordings = Anchors(imported), long_recordings
        self._imported, self._keys = dict(imported), dict(self._anchors.keys)
        self._find = cache(self._anchors.find)
        self.edited: dict[str, Record] = {}
        self._names: dict[str, str | None] = {}  # by imported speaker, the name that the user gave all of them
        self._assigned: set[str] = set()  # the keys whose speakers edits have set
        self._unplaced: dict[tuple[str, str], str | None] = {}  # the last value for each id and field

    def take(self, edit: Edit) -> None:
        if edit.field == CLIP:
            self._add_clip(edit.anchor)
        keys = self._keys_for(edit.anchor, exactly=edit.field in (ENDS, CLIP))
        for key in keys:
            self.edited[key] = now = edit.applied_to(self.edited.get(key, self._imported[key]))
            if edit.field in (SPEAKER, RENAMED):
                self._assigned.add(key)
            if edit.field == RENAMED:
                self._names[now.imported.speaker] = edit.value
        if not keys:
            self._unplaced[edit.anchor.id, edit.field] = edit.value

    def rename_newcomers(self) -> None:
        """Give the recordings that a speaker has gained since being renamed that speaker's new name."""
        for key, record in self._imported.items():
            if key not in self._assigned and (name := self._names.get(record.speaker)):
                self.edited[key] = self.edited.get(key, record).edited(speaker=name)

    def notes(self) -> Iterator[str]:
        if names := sorted(record.id for record in self.edited.values() if record.conflict):
            yield (
                "a transcript that you mended has since been changed at the same place in its source. Choose in"
                f" `inritsu review`; until then the source counts: {some(names)}"
            )
        if unplaced := sorted({name for (name, _), value in self._unplaced.items() if value}):
            yield f"edits are kept but not used, as their audio has gone or is now cut otherwise: {some(unplaced)}"

    def _keys_for(self, anchor: Anchor, exactly: bool) -> list[str]:
        """Return the records that an edit is for. Times hold only `exactly`: in the same file, and for one record."""
        own = self._keys.get(anchor.id)
        try:
            if own and self._anchors.is_stretch(anchor, self._imported[own].stretch):
                return [own]
        except InputError:  # stage 2 leaves it out, with the reason
            return []
        keys = self._find(anchor)
        is_same = len(keys) == 1 and self._anchors.anchor(keys[0]).recording == anchor.recording
        return keys if is_same or not exactly else []

    def _add_clip(self, anchor: Anchor) -> None:
        """Add a record for unmatched speech that the user has named, unless the script has since gained its line."""
        if anchor.id in self._keys or self._find(anchor):
            return
        for recording in self._long_recordings:
            stretch = Source(recording, anchor.start, anchor.end)
            if self._anchors.is_stretch(anchor, stretch):
                speaker, records = self._anchors.speaker_near(stretch), self._anchors.records
                own = [key for key, record in records.items() if record.speaker == speaker]
                key = f"{max(own)}-{anchor.id}" if len(own) < len(records) else anchor.id  # keys sort by speaker
                self._imported[key], self._keys[anchor.id] = Record(anchor.id, speaker, "", stretch, key=key), key
                return


def _lay_over(workspace: Workspace, edits: Iterable[Edit]) -> list[str]:
    base, long = Import(workspace), LongRecordings(workspace)
    imported = records_of(base.data, long.stretches(workspace.imported / CUTS))
    placement = _Placement(imported, long.paths.values())
    for edit in edits:
        placement.take(edit)
    placement.rename_newcomers()
    edited = [record for record in placement.edited.values() if record != record.imported and record.text]

    tables = {name: dict(rows) for name, rows in base.tables.items()}
    recordings = {path: name for name, path in long.paths.items()}
    for record in edited:
        _put_rows(tables, record, workspace, recordings)
    if any(record.speaker != record.imported.speaker for record in edited):
        keys = _sort_by_speaker(tables, base.data.id)
        edited = [replace(record, key=keys[record.key]) for record in edited]

    # A clip that earlier edits cut goes back to how it was imported, unless it is cut again.
    earlier = [record for record in read_corrected(workspace.data).values() if record.is_recut]
    by_id = {record.id: record for record in imported.values() if record.stretch.location in recordings}
    clips = {record.id: by_id.get(record.id) for record in earlier} | {one.id: one for one in edited if one.is_recut}
    notes = [*placement.notes(), *_cut(workspace, clips)]

    base.write_over(tables)
    write_corrected(workspace.data, edited)
    dropped = {record.key: "you dropped it in `inritsu review`" for record in edited if record.status == DROPPED}
    pronounced = {record.key: json.dumps(record.pronunciations) for record in edited if record.pronunciations}
    for name, rows in ((DROPPED, dropped), (_PRONOUNCED, pronounced)):
        if rows or (workspace.data / name).exists():
            write_table(workspace.data / name, rows)
    return notes


def _sort_by_speaker(tables: Tables, ids: Mapping[str, str]) -> dict[str, str]:
    """Change the keys of the tables if they no longer sort by speaker, as Kaldi needs, and return the new keys."""
    speakers = tables["utt2spk"]
    keys = {key: key for key in speakers}
    if sorted(speakers, key=lambda key: (speakers[key], key)) == sorted(speakers):
        return keys
    number = {speaker: i for i, speaker in enumerate(sorted(set(speakers.values())), 1)}
    tables["utt2id"] = {key: tables["utt2id"].get(key) or ids[key] for key in speakers}
    keys = {key: f"{number[speakers[key]]:06}-{name}" for key, name in tables["utt2id"].items()}
    for name in tables.keys() - {CUTS, "wav.scp" if tables["segments"] else ""}:  # those go by other keys
        tables[name] = {keys.get(key, key): value for key, value in tables[name].items()}
    return keys


def _put_rows(tables: Tables, record: Record, workspace: Workspace, recordings: Mapping[str, str]) -> None:
    """Put an edited record into the tables. `recordings` names each long recording, by its path."""
    key, (location, start, end) = record.key, record.stretch
    tables["text"][key], tables["utt2spk"][key] = record.text, record.speaker
    if not record.imported.text:
        tables["utt2id"][key] = record.id
    if not record.is_recut:
        return
    seconds, clip = round((end or start) - start, 6), str(workspace.clip(record.id).absolute())
    if tables["utt2dur"]:
        tables["utt2dur"][key] = str(seconds)
    if tables["segments"]:
        tables["segments"][key], tables["wav.scp"][f"{key}-clip"] = f"{key}-clip 0 {seconds}", clip
    else:
        tables["wav.scp"][key] = clip
    if location in recordings:
        tables[CUTS][record.id] = f"{recordings[location]} {start:.2f} {end:.2f}"


def _cut(workspace: Workspace, clips: Mapping[str, Record | None]) -> Iterator[str]:
    """Write the clip of each of these ids from its record's stretch, or remove the clip if the id has no record."""
    if not clips:
        return
    from inritsu.signal.audio import excerpt  # slow to import
    from inritsu.signal.stream import open_stream

    out = Outputs(workspace.out, "corrected")
    for name, record in clips.items():
        clip = workspace.clip(name).relative_to(workspace.out).as_posix()
        if record is None:
            out.remove(clip)
            continue
        location, start, end = record.stretch
        try:
            with open_stream(Source(location)) as stream, out.replacing(clip) as path:
                path.write_bytes(excerpt(stream, start, end or stream.seconds))
        except InputError as error:
            yield f"{name} cannot be cut again: {error}"
