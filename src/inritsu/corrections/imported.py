"""Keeping the import apart from the edits that are laid over it.

Importers write into data/train, and users may too. So before any edit is laid over its tables, they are copied to
data/import, which no edit changes. A ledger lists the rows that edits wrote; any other row is the import's.
"""

import json
from collections.abc import Mapping
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.datadir import DataDir, write_speakers
from inritsu.kaldi.tables import Table, read_optional_table, write_table
from inritsu.storage.files import write_lines
from inritsu.workspace.outputs import Outputs
from inritsu.workspace.paths import Workspace
from inritsu.workspace.records import CORRECTED, LongRecordings

CUTS = "cuts"  # the name under which out/segments counts as one more table
Tables = dict[str, dict[str, str]]
Ledger = dict[str, dict[str, list[str | None]]]  # by table and key, the values written; None if the row was removed
_EDITED = ("wav.scp", "segments", "utt2dur", "text", "utt2id", "utt2spk", CUTS)
_TABLES = (*_EDITED, "utt2line", "utt2lang", "recognised")  # a change of speakers may change the keys of all
_LEDGER = "overlaid.json"


def has_overlay(workspace: Workspace) -> bool:
    return any((workspace.data / name).exists() for name in (_LEDGER, CORRECTED))


class Import:
    """The imported tables of a recipe, brought up to date with what has been written into data/train since."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._ledger_path = workspace, workspace.data / _LEDGER
        self._now = {name: read_optional_table(self._path(name)) for name in _TABLES}
        if self._ledger_path.exists():
            self._ledger = self._read_ledger()
            kept = {name: read_optional_table(workspace.imported / name) for name in _TABLES}
        else:
            self._ledger, kept = self._from_release_3()
        self.tables = {name: dict(rows) for name, rows in self._now.items()}
        for name, written in self._ledger.items():
            for key in (key for key, values in written.items() if self._now[name].get(key) in values):
                _set_row(self.tables[name], key, kept[name].get(key))
        for name, rows in self.tables.items():
            if rows or name in ("text", "utt2spk"):
                write_table(workspace.imported / name, rows)
            else:
                (workspace.imported / name).unlink(missing_ok=True)
        self.data = DataDir(workspace.imported)

    def write_over(self, tables: Tables) -> None:
        """Write these tables into data/train. In case of a kill, the ledger gains rows first and loses them last."""
        ledger: Ledger = {name: {} for name in _TABLES}
        for name, rows in tables.items():
            for key in {key for key, _ in rows.items() ^ self.tables[name].items()}:
                ledger[name][key] = [rows.get(key)]
                self._ledger.setdefault(name, {}).setdefault(key, []).append(rows.get(key))
        write_lines(self._ledger_path, [json.dumps(self._ledger)])
        for name, rows in tables.items():
            if rows != self._now[name]:
                self._write(name, rows)
        write_lines(self._ledger_path, [json.dumps(ledger)])

    def _path(self, name: str) -> Path:
        return self._workspace.cuts if name == CUTS else self._workspace.data / name

    def _write(self, name: str, rows: Mapping[str, str]) -> None:
        if name == CUTS:
            with Outputs(self._workspace.out, "corrected").replacing(self._workspace.cuts.name) as path:
                write_table(path, rows)
        elif name == "utt2spk":
            write_speakers(self._workspace.data, rows)
        else:
            write_table(self._path(name), rows)

    def _read_ledger(self) -> Ledger:
        try:
            return dict(json.loads(self._ledger_path.read_bytes()))
        except (ValueError, TypeError):
            remedy = f"remove {self._workspace.data}, and run again"
            raise InputError(f"{self._ledger_path} is damaged; {remedy}") from None

    def _from_release_3(self) -> tuple[Ledger, Tables]:
        """Release 0.3.0 had no data/import. Its table `corrected` held the rows that each edited record had before."""
        ledger: Ledger = {name: {} for name in _TABLES}
        kept: Tables = {name: {} for name in _TABLES}
        path = self._workspace.data / CORRECTED
        recordings = {location: name for name, location in LongRecordings(self._workspace).paths.items()}
        for key, change in Table(path, json.loads).load().items() if path.exists() else ():
            name, speaker, text, (location, start, end), _ = change["imported"]
            if text and self._now["utt2id"].get(key, name) != name:
                continue
            before = {"text": text, "utt2id": name, "utt2spk": speaker, **change["rows"]} if text else {}
            if text and location in recordings:
                before[CUTS] = f"{recordings[location]} {start:.2f} {end:.2f}"
            for table in _EDITED:
                row = name if table == CUTS else f"{key}-clip" if table == "wav.scp" and self._now["segments"] else key
                ledger[table][row] = change["texts"] if table == "text" else [self._now[table].get(row)]
                _set_row(kept[table], row, before.get(table))
        return ledger, kept


def _set_row(table: dict[str, str], key: str, value: str | None) -> None:
    """Set a row of a table, or remove it if the value is None."""
    if value is None:
        table.pop(key, None)
    else:
        table[key] = value
