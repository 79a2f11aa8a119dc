"""A recipe's folder recognised/: the text that the user may edit, and the record of what the recogniser wrote.

text.txt is only ever added to. A line that is missing from it was removed by the user, and stays out.
"""

import json
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.asr.confidence import Evidence, RecognitionMark
from inritsu.asr.vad import Span
from inritsu.errors import InputError
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.storage.encodings import compose_japanese, read_lines, read_text
from inritsu.storage.files import write_lines

TEXT, _ORIGINALS = "text.txt", "originals.jsonl"
_VERSION = 2
_HEADER = "# What was recognised. Correct a line or remove it, and run again: your changes are kept."
_SAMPLED = 1 << 16  # bytes at each end of a file


class Original(NamedTuple):
    """A line as it was first written."""

    id: str
    start: float
    end: float
    text: str
    evidence: Evidence


class Search(NamedTuple):
    """What one search of one recording gave."""

    recording: str
    fingerprint: str
    split: bool  # it has a line for each sentence, and not one for all of it
    recogniser: str
    searched: list[Span]
    lines: list[Original]
    unheard: list[Span]  # speech, or something like it, that was given no text

    def to_json(self) -> str:
        lines = [line._asdict() | {"evidence": line.evidence._asdict()} for line in self.lines]
        return json.dumps({"version": _VERSION, **self._asdict(), "lines": lines}, ensure_ascii=False)

    @staticmethod
    def from_json(line: str) -> "Search":
        fields = json.loads(line)
        if fields.pop("version") > _VERSION:
            raise InputError("written by a newer inritsu; upgrade to read it")
        lines = [Original(**one | {"evidence": Evidence(**one["evidence"])}) for one in fields["lines"]]
        spans: dict[str, Any] = {name: list(map(tuple, fields[name])) for name in ("searched", "unheard")}
        return Search(**fields | spans | {"lines": lines})


class Current(NamedTuple):
    """A line as the user has left it."""

    original: Original
    place: str
    text: str  # empty if it was removed
    mark: RecognitionMark | None  # None if it was edited

    @property
    def fault(self) -> str:
        return "" if self.text else "its line was removed, or is empty"


def fingerprint(path: str) -> str:
    """Return a fingerprint that is the same for a copy of the file, and quick for a file of any size."""
    try:
        size = Path(path).stat().st_size
        with Path(path).open("rb") as file:
            head = file.read(_SAMPLED)
            file.seek(max(size - _SAMPLED, 0))
            return f"{size}-{zlib.crc32(head + file.read()):08x}"
    except OSError:
        return ""  # whoever opens it next says why


class Recognised:
    def __init__(self, folder: Path) -> None:
        self.folder, self.records = folder, list(_read_records(folder / _ORIGINALS))
        self._by_recording: dict[str, list[Search]] = {}
        for record in self.records:
            self._by_recording.setdefault(record.recording, []).append(record)

    def of(self, recording: str, path: str, split: bool) -> list[Search]:
        """Return the searches of a recording that were made of the file as it is now."""
        own = [record for record in self._by_recording.get(recording, []) if record.split == split]
        return [record for record in own if record.fingerprint == fingerprint(path)]

    def add(self, records: Sequence[Search]) -> None:
        """Add searches, and turn lines of changed recordings into comments. The text goes first, in case of a kill."""
        now = {record.recording: record.fingerprint for record in records}
        kept = [old for old in self.records if now.get(old.recording, old.fingerprint) == old.fingerprint]
        outdated = {line.id for old in self.records for line in old.lines} - {x.id for old in kept for x in old.lines}
        path = self.folder / TEXT
        if path.exists() and not records:
            return
        written = read_text(path).splitlines() if path.exists() else [_HEADER, *_lines(kept)]
        written = [f"# of an earlier recording: {line}" if _id(line) in outdated else line for line in written]
        present = set(map(_id, written))
        write_lines(path, [*written, *(line for line in _lines(records) if _id(line) not in present)])
        write_lines(self.folder / _ORIGINALS, (record.to_json() for record in [*kept, *records]))

    def edited(self) -> dict[str, tuple[str, str]]:
        """Return the place and the text of each line of text.txt, by its id."""
        known, found = {line.id for record in self.records for line in record.lines}, {}
        for place, line in read_lines(self.folder / TEXT, composed=False) if known else ():
            name, *words = compose_japanese(line).split() or ["#"]
            if name in found:
                raise InputError(f'{place}: "{name}" is listed twice; keep one of the lines')
            if name in known:
                found[name] = place, " ".join(words)
            elif not name.startswith("#"):
                raise InputError(f'{place}: no clip is called "{name[:40]}"; start each line with its id and a space')
        return found

    def current(self, record: Search, edited: Mapping[str, tuple[str, str]]) -> Iterator[Current]:
        for original in record.lines:
            place, text = edited.get(original.id, (str(self.folder / TEXT), ""))
            mark = RecognitionMark(record.recogniser, original.evidence) if text == original.text else None
            yield Current(original, place, text, mark)


def _read_records(path: Path) -> Iterator[Search]:
    for place, line in read_lines(path, composed=False) if path.exists() else ():
        try:
            yield Search.from_json(line)
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError(f"{place} is damaged; restore it, or move {path.parent} away to recognise anew") from None


def _lines(records: Iterable[Search]) -> Iterator[str]:
    return (f"{line.id} {line.text}" for record in records for line in record.lines)


def _id(line: str) -> str:
    return "".join(line.split()[:1])


def write_marks(data: Path, marks: Mapping[str, RecognitionMark]) -> None:
    """Write the table `recognised` of a data directory that has just been made. `marks` go by the user's ids."""
    made = DataDir(data)
    rows = {key: json.dumps([made.text[key], *marks[name]]) for key, name in made.id.items() if name in marks}
    if rows:
        write_table(data / "recognised", rows)
    else:
        (data / "recognised").unlink(missing_ok=True)
