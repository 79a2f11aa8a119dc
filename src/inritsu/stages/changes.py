"""Telling the user what has changed since the last run: in the corpus, and in labels that they did not touch."""

import json
from collections.abc import Iterator
from typing import NamedTuple

from inritsu.corrections.trusted import TRUSTED
from inritsu.kaldi.tables import Table, write_table
from inritsu.record import Record
from inritsu.stages.digests import Digests
from inritsu.storage.files import digest, some
from inritsu.workspace.records import Records
from inritsu.workspace.tiers import ACCENT, BOUNDARY, HEARD, QUESTION, REFINED, TRANSCRIPT


class _Seen(NamedTuple):
    """Digests of one record, as the last finished run left it."""

    audio: str
    text: str
    decided: str  # of all else that the user has a say in: the trusted label, the readings on offer and the status
    label: str  # of its phones, pauses and accents; empty if it was left out


class Changes:
    def __init__(self, records: Records, digests: Digests) -> None:
        self._records, self._digests = records, digests
        self._path = records.workspace.export / "last_run"
        self._then = Table(self._path, lambda line: _Seen(*json.loads(line))).load() if self._path.exists() else {}

    def of_corpus(self) -> Iterator[str]:
        """Say which records are new, changed or gone."""
        if not self._then:
            return
        now = {record.id: record for record in self._records.bare.values()}
        both = sorted(now.keys() & self._then.keys())
        changes = {
            "new": sorted(now.keys() - self._then.keys()),
            "with a changed recording": [name for name in both if self._audio(now[name]) != self._then[name].audio],
            "with a changed transcript": [name for name in both if digest(now[name].text) != self._then[name].text],
            "gone": sorted(self._then.keys() - now.keys()),
        }
        for change, names in changes.items():
            if names:
                yield f"{len(names):,} {change}: {some(names)}"
        if not any(changes.values()):
            yield "the recordings and transcripts are the same"

    def of_labels(self) -> list[str]:
        """Return the ids whose labels have changed though the user changed nothing about them, and remember all."""
        now = {record.id: self._seen(record) for record in self._records.values()}
        write_table(self._path, {name: json.dumps(seen) for name, seen in now.items()})
        pairs = ((name, now[name], self._then[name]) for name in sorted(now.keys() & self._then.keys()))
        return [name for name, new, old in pairs if new != old and new._replace(label=old.label) == old]

    def _audio(self, record: Record) -> str:
        return digest(record.audio if record.audio.is_command else self._digests.audio(record))

    def _seen(self, record: Record) -> _Seen:
        decided = digest(record.status, self._digests.tiers(record, [TRUSTED, TRANSCRIPT]))
        label = ""
        if REFINED in record:
            phones = [phone.symbol for phone in (record.get(HEARD) or record[REFINED]).timed_phones()]
            label = digest(phones, self._digests.tiers(record, [BOUNDARY, ACCENT, QUESTION]))
        return _Seen(self._audio(record), digest(record.text), decided, label)
