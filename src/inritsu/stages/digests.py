"""Digests of what a piece of work reads, by which the runner knows that an earlier result still holds."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from inritsu.arrays import Floats
from inritsu.kaldi.tables import Table
from inritsu.record import Record, Tier
from inritsu.storage.files import digest, digest_of_bytes, file_state
from inritsu.workspace.cache import FileDigests
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import SAMPLES, STORED


class Digests:
    """All digests are of content, so a table that the user or a script has changed counts as much as any other."""

    def __init__(self, records: Records) -> None:
        self._records = records
        self.file = FileDigests(records.workspace.cache / "files.json")
        self._rows: dict[str, tuple[object, dict[str, str]]] = {}
        self._pass: dict[str, dict[str, str]] = {}

    def refresh(self) -> None:
        """Take in the tables that have been written since they were read."""
        self._pass.clear()

    def files(self, paths: Iterable[Path | None]) -> list[str]:
        return [self.file(path) for path in paths]

    @staticmethod
    def array(array: Floats | None) -> str:
        return "" if array is None else digest_of_bytes(array.tobytes())

    def audio(self, record: Record) -> object:
        """Return what identifies a record's audio. A command in wav.scp may give anything, so it never matches."""
        location, start, end = record.audio
        return os.urandom(8) if record.audio.is_command else (self.file(Path(location)), start, end, record.duration)

    def tiers(self, record: Record, tiers: Iterable[Tier[Any]]) -> list[object]:
        return [self.audio(record) if tier is SAMPLES else self._rows_of(tier).get(record.key) for tier in tiers]

    def corpus(self, keys: Iterable[str], *tiers: Tier[Any]) -> str:
        """Return one digest of these records: their ids, speakers and texts, and the given tiers."""
        records = (self._records.bare[key] for key in keys)
        return digest([(one.key, one.id, one.speaker, one.text, self.tiers(one, tiers)) for one in records])

    def _rows_of(self, tier: Tier[Any]) -> dict[str, str]:
        if tier.name not in self._pass:
            state = file_state(STORED[tier.name].path(self._records.workspace))
            if tier.name not in self._rows or self._rows[tier.name][0] != state:
                self._rows[tier.name] = state, self._read(tier.name) if state else {}
            self._pass[tier.name] = self._rows[tier.name][1]
        return self._pass[tier.name]

    def _read(self, name: str) -> dict[str, str]:
        tier = STORED[name]
        if not tier.is_archive:
            return Table(tier.path(self._records.workspace), lambda line: digest_of_bytes(line.encode())).load()
        arrays = self._records.table(tier)
        return {key: digest_of_bytes(arrays[key].tobytes()) for key in arrays}
