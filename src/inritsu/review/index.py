"""exp/review/index.db: all that the review page shows of a corpus, as stage 6 left it.

It is one file that is replaced whole, so the editor opens a large corpus at once, and is not upset by a run that is
rewriting the tables. It is only a cache: one of another version is made again.
"""

import json
import sqlite3
import threading
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.corrections.items import Item
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.storage.files import replacing
from inritsu.utterance import Utterance

PATH = "exp/review/index.db"
_VERSION = 1
LABELLED, LEFT_OUT, UNMATCHED = "labelled", "left out", "unmatched"


class Line(NamedTuple):
    """What lists, filters and counts need of an utterance."""

    id: str
    speaker: str
    text: str
    kind: str  # LABELLED, LEFT_OUT or UNMATCHED
    status: str = ""  # as in `Item`
    trusted: bool = False  # every phrase is the user's
    suspect: bool = False
    unsure: bool = False  # it has a doubtful phrase
    faults: float = 0.0  # the expected number of wrong phrases and wrong transcripts


class State(NamedTuple):
    """All that the user can change about an utterance."""

    item: Item
    label: str | None = None  # the accent correction in force
    label_text: str = ""  # the transcript that it was made for


class Record(NamedTuple):
    key: str
    imported: Item
    state: State
    source: Source  # what was labelled, which may be a clip of the item's stretch

    @staticmethod
    def from_json(line: str) -> "Record":
        key, imported, (item, *label), source = json.loads(line)
        return Record(key, Item.from_record(imported), State(Item.from_record(item), *label), Source(*source))


class Row(NamedTuple):
    line: Line
    record: Record
    entry: dict[str, Any]  # for the page
    utterance: Utterance | None


def write_index(path: Path, facts: Mapping[str, object], rows: Iterable[Row]) -> None:
    """Rows come in the order in which to check them."""
    with replacing(path) as temporary, closing(sqlite3.connect(_address(temporary, "nolock=1"), uri=True)) as database:
        try:
            database.executescript(
                f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA user_version = {_VERSION};"
                f"CREATE TABLE facts (json); CREATE TABLE lines ({', '.join(Line._fields)});"
                "CREATE TABLE records (id TEXT PRIMARY KEY, record, entry, utterance);"
            )
            database.execute("INSERT INTO facts VALUES (?)", [json.dumps(facts)])
            for line, record, entry, utterance in rows:
                packed = (zlib.compress(text.encode(), 1) for text in (json.dumps(entry), _to_json(utterance)))
                database.execute(f"INSERT INTO lines VALUES ({', '.join('?' * len(line))})", line)
                database.execute("REPLACE INTO records VALUES (?, ?, ?, ?)", [line.id, json.dumps(record), *packed])
            database.commit()
        except sqlite3.OperationalError as error:
            raise InputError(f"cannot write {path} ({error}); see that there is room, and run again") from None


class Index:
    """It goes on reading the file that it opened, and may be shared between threads."""

    def __init__(self, path: Path) -> None:
        self._lock = threading.Lock()
        try:
            self._database = sqlite3.connect(_address(path, "mode=ro&immutable=1"), uri=True, check_same_thread=False)
            if self._select("PRAGMA user_version") != [(_VERSION,)]:
                raise sqlite3.DatabaseError("it is of another version")
            self.facts: dict[str, Any] = json.loads(self._select("SELECT json FROM facts")[0][0])
        except sqlite3.Error as error:
            raise InputError(f"cannot read {path} ({error}); run ./run.sh --stage 6") from None

    def lines(self) -> list[Line]:
        return list(map(Line._make, self._select("SELECT * FROM lines ORDER BY rowid")))

    def records(self) -> Iterator[Record]:
        return (Record.from_json(line) for (line,) in self._select("SELECT record FROM records"))

    def record(self, name: str) -> Record:
        return Record.from_json(self._cell("record", name))

    def entry(self, name: str) -> dict[str, Any]:
        return json.loads(zlib.decompress(self._cell("entry", name)))

    def utterance(self, name: str) -> Utterance | None:
        line = zlib.decompress(self._cell("utterance", name)).decode()
        return Utterance.from_json(line) if line else None

    def _cell(self, column: str, name: str) -> Any:
        if not (rows := self._select(f"SELECT {column} FROM records WHERE id = ?", name)):
            raise InputError(
                f'there is no utterance "{name[:80]}"; the corpus may have changed, so load the page again'
            )
        return rows[0][0]

    def _select(self, query: str, *values: str) -> list[Any]:
        with self._lock:
            return self._database.execute(query, values).fetchall()


def _address(path: Path, options: str) -> str:
    return f"{path.absolute().as_uri()}?{options}"


def _to_json(utterance: Utterance | None) -> str:
    return utterance.to_json() if utterance else ""
