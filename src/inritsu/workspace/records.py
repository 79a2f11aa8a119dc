"""The records of a data directory. Their tiers stay in the recipe's tables until they are asked for."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from inritsu.errors import InputError
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir, Source, parse_segment
from inritsu.kaldi.tables import Table, read_optional_table, write_table
from inritsu.record import Record
from inritsu.storage.files import file_state
from inritsu.workspace.decoded import Decoded
from inritsu.workspace.paths import Workspace
from inritsu.workspace.tiers import SAMPLES, STORED, StoredTier

T = TypeVar("T")

CORRECTED = "corrected"  # the table of a data directory with each record that edits have changed
_DESCRIBING = ("text", "utt2spk", "utt2id", "utt2dur", "wav.scp", "segments", CORRECTED)


class Records(Mapping[str, Record]):
    """The records by their Kaldi keys. Each lookup makes a new record, so memory does not grow with the corpus."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._tables: dict[str, tuple[object, Mapping[str, Any]]] = {}
        self._read_description()

    def _description_state(self) -> list[object]:
        return [file_state(self.workspace.data / name) for name in _DESCRIBING]

    def _read_description(self) -> None:
        self._state, self.data = self._description_state(), DataDir(self.workspace.data)
        self.bare = read_records(self.workspace)  # with no tiers, and so quick to go through
        self.decoded = Decoded(self.workspace.cache / "decoded", sum(one.duration for one in self.bare.values()))

    def refresh(self) -> None:
        """Take in the tables that have been written since they were opened."""
        if self._description_state() != self._state:
            self._read_description()
        for name, (state, _) in list(self._tables.items()):
            if state != file_state(STORED[name].path(self.workspace)):
                del self._tables[name]

    def table(self, tier: StoredTier[T]) -> Mapping[str, T]:
        """Return one tier of all the records that have it."""
        if tier.name not in self._tables:
            path = tier.path(self.workspace)
            self._tables[tier.name] = file_state(path), _open(tier, path)
        return self._tables[tier.name][1]

    def having(self, *tiers: StoredTier[Any]) -> list[str]:
        """Return the keys of the records that have all these tiers, in order."""
        tables = [self.table(tier) for tier in tiers]
        return [key for key in self.bare if all(key in table for table in tables)]

    def durations(self, keys: Iterable[str]) -> dict[str, float]:
        return {key: self.bare[key].duration for key in keys}

    def in_id_order(self, keys: Iterable[str]) -> Iterator[Record]:
        return (self[key] for key in self.data.in_id_order(keys))

    def view(self, function: Callable[[Record], T], keys: Iterable[str]) -> Mapping[str, T]:
        """Return what the function makes of each of these records, by key. A value is made when it is asked for."""
        return _View(self, function, keys)

    def __getitem__(self, key: str) -> Record:
        return replace(self.bare[key], tiers=_StoredTiers(self, key))

    def __iter__(self) -> Iterator[str]:
        return iter(self.bare)

    def __len__(self) -> int:
        return len(self.bare)


def _open(tier: StoredTier[T], path: Path) -> Mapping[str, Any]:
    if not path.exists():
        return {}
    return read_scp(path) if tier.is_archive else Table(path, lambda line: tier.decode(line.encode()))


class _StoredTiers(Mapping[str, Any]):
    """The tiers of one record, each read once."""

    def __init__(self, records: Records, key: str) -> None:
        self._records, self._key, self._read = records, key, dict[str, Any]()

    def __getitem__(self, name: str) -> Any:
        if name not in self._read:
            if name == SAMPLES.name:
                self._read[name] = self._records.decoded.samples(self._records.data.source(self._key))
            else:
                self._read[name] = self._records.table(STORED[name])[self._key]
        return self._read[name]

    def __contains__(self, name: Any) -> bool:
        return name == SAMPLES.name or (name in STORED and self._key in self._records.table(STORED[name]))

    def __iter__(self) -> Iterator[str]:
        return (name for name in STORED if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)


class _View(Mapping[str, T]):
    def __init__(self, records: Records, function: Callable[[Record], T], keys: Iterable[str]) -> None:
        self._records, self._function, self._keys = records, function, dict.fromkeys(keys)

    def __getitem__(self, key: str) -> T:
        if key not in self._keys:
            raise KeyError(key)
        return self._function(self._records[key])

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


def read_records(workspace: Workspace) -> dict[str, Record]:
    """Read the recipe's records by key, with no tiers. Edited ones know how they were imported."""
    records = records_of(DataDir(workspace.data), LongRecordings(workspace).stretches(workspace.cuts))
    for key, now in read_corrected(workspace.data).items():
        if key in records and records[key].id == now.id:
            fields = {name: getattr(now, name) for name in ("stretch", "status", "pronunciations", "conflict")}
            records[key] = replace(records[key], **fields, before_edits=now.imported)
    return records


def records_of(data: DataDir, cuts: Mapping[str, Source]) -> dict[str, Record]:
    """Make a record for each utterance of a data directory. `cuts` has the stretch of each clip of --split, by id."""
    texts, durations = read_optional_table(data.path / "text"), read_optional_table(data.path / "utt2dur")
    records = {}
    for key, name in sorted(data.id.items()):
        try:
            audio = data.source(key)
        except InputError:  # stage 2 leaves it out, with the reason
            audio = Source("")
        seconds = float(durations.get(key, 0))
        stretch = audio._replace(end=audio.end or audio.start + seconds)
        if name in cuts and Path(audio.location).parts[-2:] == ("clips", f"{name}.wav"):
            stretch = cuts[name]
        records[key] = Record(
            name, data.speaker[key], texts.get(key, ""), stretch, key=key, audio=audio, duration=seconds
        )
    return records


def read_corrected(data: Path) -> dict[str, Record]:
    """Return each record that edits have changed, by key."""
    rows = Table(data / CORRECTED, json.loads).load() if (data / CORRECTED).exists() else {}
    return {
        key: Record.from_row(row["now"], before_edits=Record.from_row(row["imported"])) for key, row in rows.items()
    }


def write_corrected(data: Path, records: Iterable[Record]) -> None:
    rows = {record.key: {"imported": record.imported.to_row(), "now": record.to_row()} for record in records}
    write_table(data / CORRECTED, {key: json.dumps(row, ensure_ascii=False) for key, row in rows.items()})


class LongRecordings:
    """The recordings that --split has cut into clips. A recipe without --split has none."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    @cached_property
    def paths(self) -> dict[str, str]:
        """The path of each recording, by its name."""
        passes = self._workspace.split / "readings"
        if not (passes.exists() and self._workspace.cuts.exists()):
            return {}
        scripted = (one["recordings"] for one in Table(passes, json.loads).load().values())
        paths = {name: path for recordings in scripted for name, path in recordings.items()}
        return paths | read_optional_table(self._workspace.split / "recognition" / "recordings")

    def stretches(self, table: Path) -> dict[str, Source]:
        """Read a table such as out/segments: by id, the stretch that each clip was cut from."""
        rows = read_optional_table(table) if self.paths else {}
        cuts = {name: parse_segment(row) for name, row in rows.items()}
        return {
            name: Source(self.paths.get(recording, ""), start, end) for name, (recording, start, end) in cuts.items()
        }
