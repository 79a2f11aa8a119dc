"""exp/review/index.db: the records that the editor shows, as stage 6 left them.

It is one file that is replaced whole, so the editor opens a large corpus at once, and is not upset by a run that is
rewriting the tables. It is only a cache: one of another version is made again.
"""

import gc
import json
import sqlite3
import threading
import zlib
from collections.abc import Iterable, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from inritsu.corrections.trusted import TRUSTED
from inritsu.errors import InputError
from inritsu.findings import Finding
from inritsu.kaldi.datadir import Source
from inritsu.record import Correction, MarkedWord, Record
from inritsu.review.filters import SOUNDS
from inritsu.storage.files import replacing
from inritsu.workspace import tiers

_VERSION = 3
# What the editor cannot make from one record alone: it comes from the user's files, or from the whole corpus.
GIVEN_TIERS: tuple[tiers.StoredTier[Any], ...] = (
    tiers.RECOGNISED, tiers.LISTED_LANGUAGE, tiers.USUAL_MISFIT, tiers.GIVEN_LABEL, TRUSTED,
)  # fmt: skip
# What the editor needs to show a record and to label it again, besides its audio, measures and findings.
KEPT_TIERS: tuple[tiers.StoredTier[Any], ...] = (
    *GIVEN_TIERS, tiers.CHECK, tiers.MISFIT, tiers.WORDING, tiers.REFINED, *tiers.PHRASE_TIERS, tiers.HEARD,
    tiers.DRAWING,
)  # fmt: skip


def light(record: Record) -> dict[str, Any]:
    """Return the tiers that the filters and the summary go by, which are small enough to hold for a whole corpus."""
    sounds = (record.get(tiers.DRAWING) or {}).get("sounds", "")
    return {tiers.MEASURES.name: record.measures, tiers.FINDINGS.name: record.findings, SOUNDS.name: sounds}


def write_index(path: Path, facts: Mapping[str, object], records: Iterable[Record]) -> None:
    """Write the records, which come in the order in which to check them."""
    with replacing(path) as temporary, closing(sqlite3.connect(_address(temporary, "nolock=1"), uri=True)) as database:
        try:
            database.executescript(
                f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA user_version = {_VERSION};"
                "CREATE TABLE facts (json); CREATE TABLE records (json);"
                "CREATE TABLE tiers (id TEXT PRIMARY KEY, packed);"
            )
            database.execute("INSERT INTO facts VALUES (?)", [json.dumps(facts)])
            for record in records:
                database.execute("INSERT INTO records VALUES (?)", [_to_json(record)])
                database.execute("REPLACE INTO tiers VALUES (?, ?)", [record.id, _pack(record)])
            database.commit()
        except sqlite3.OperationalError as error:
            raise InputError(f"cannot write {path} ({error}); see that there is room, and run again") from None


class Index:
    """An index goes on reading the file that it opened, and may be shared between threads."""

    def __init__(self, path: Path) -> None:
        self._lock = threading.Lock()
        try:
            self._database = sqlite3.connect(_address(path, "mode=ro&immutable=1"), uri=True, check_same_thread=False)
            if self._select("PRAGMA user_version") != [(_VERSION,)]:
                raise sqlite3.DatabaseError("it is of another version")
            self.facts: dict[str, Any] = json.loads(self._select("SELECT json FROM facts")[0][0])
        except sqlite3.Error as error:
            raise InputError(f"cannot read {path} ({error}); run ./run.sh --stage 6") from None

    def records(self) -> dict[str, Record]:
        """Return every record by id, the most doubtful first, with no tiers but the light ones."""
        rows = self._select("SELECT json FROM records ORDER BY rowid")
        gc.disable()  # looking for cycles among so many new objects would take longer than making them
        try:
            return {one.id: one for one in map(_from_json, json.loads(f"[{','.join(row for (row,) in rows)}]"))}
        finally:
            gc.enable()

    def with_tiers(self, record: Record) -> Record:
        """Add the other tiers that stage 6 kept of a record."""
        ((packed,),) = self._select("SELECT packed FROM tiers WHERE id = ?", record.id)
        rows = json.loads(zlib.decompress(packed))
        kept = {name: tiers.STORED[name].decode(row.encode("latin-1")) for name, row in rows.items()}
        return replace(record, tiers={**record.tiers, **kept})

    def _select(self, query: str, *values: str) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()


def _address(path: Path, options: str) -> str:
    return f"{path.absolute().as_uri()}?{options}"


def _pack(record: Record) -> bytes:
    rows = {tier.name: tier.encode(record[tier]).decode("latin-1") for tier in KEPT_TIERS if tier in record}
    return zlib.compress(json.dumps(rows).encode(), 1)


def _to_json(record: Record) -> str:
    before = record.before_edits and record.before_edits.to_row()
    fields = [record.to_row(), before, record.correction, record.marks, record.key, record.audio, record.duration]
    return json.dumps([*fields, light(record)])


def _from_json(fields: list[Any]) -> Record:
    row, before, correction, marks, key, audio, duration, small = fields
    return Record.from_row(
        row,
        before_edits=before and Record.from_row(before),
        correction=correction and Correction(*correction),
        marks=MarkedWord.from_rows(marks),
        key=key,
        audio=Source(*audio),
        duration=duration,
        tiers=small | {tiers.FINDINGS.name: [Finding(*finding) for finding in small[tiers.FINDINGS.name]]},
    )
