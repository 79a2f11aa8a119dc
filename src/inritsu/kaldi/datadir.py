"""Kaldi data directories, with the user's own ids kept beside Kaldi's keys."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.kaldi.tables import read_table, write_table


class Source(NamedTuple):
    """Where an utterance's audio is."""

    location: str  # a value of wav.scp: a path, or a command that ends in |
    start: float = 0.0
    end: float | None = None

    @property
    def is_command(self) -> bool:
        return self.location.endswith("|")


class DataRow(NamedTuple):
    id: str
    speaker: str
    source: Source
    text: str
    duration: float


def parse_segment(value: str) -> tuple[str, float, float | None]:
    """Parse a line of `segments`, without its key. Kaldi writes -1 for the end of the recording."""
    try:
        recording, start, end = value.split()[:3]
        if 0 <= float(start) < float(end) < float("inf") or (float(start) >= 0 and float(end) == -1):
            return recording, float(start), None if float(end) == -1 else float(end)
    except ValueError:
        pass
    raise InputError(f'"{value}" is not a recording, a start and a later end in seconds')


@dataclass(frozen=True)
class DataDir:
    path: Path

    def source(self, key: str) -> Source:
        if self.segments is not None and key not in self.segments:
            raise InputError(f"{self.path / 'segments'} has no line for it; add one")
        try:
            recording, start, end = (key, 0.0, None) if self.segments is None else parse_segment(self.segments[key])
        except InputError as error:
            raise InputError(f"{self.path / 'segments'}: {error}") from None
        if recording not in self.recordings:
            raise InputError(f'{self.path / "wav.scp"} has no line for "{recording}"; add one')
        return Source(self.recordings[recording], start, end)

    @cached_property
    def recordings(self) -> dict[str, str]:
        return read_table(self.path / "wav.scp")

    @cached_property
    def segments(self) -> dict[str, str] | None:
        return read_table(self.path / "segments") if (self.path / "segments").exists() else None

    @cached_property
    def text(self) -> dict[str, str]:
        return read_table(self.path / "text")

    @cached_property
    def speaker(self) -> dict[str, str]:
        return read_table(self.path / "utt2spk")

    @cached_property
    def speakers(self) -> list[str]:
        return sorted(set(self.speaker.values()))

    @cached_property
    def duration(self) -> dict[str, float]:
        return {key: float(seconds) for key, seconds in read_table(self.path / "utt2dur").items()}

    @cached_property
    def id(self) -> dict[str, str]:
        """The user's id for each key. Everything under out/ goes by these."""
        own = read_table(self.path / "utt2id") if (self.path / "utt2id").exists() else {}
        return {key: own.get(key) or key.replace("/", "_") for key in self.speaker}

    @cached_property
    def language(self) -> str:
        """The code of the language that stage 1 was given, such as ja or phones."""
        return read_table(self.path / "language")["language"]

    def by_speaker(self, keys: Iterable[str]) -> dict[str, list[str]]:
        return group_by_speaker({key: self.speaker[key] for key in keys if key in self.speaker})

    def in_id_order(self, keys: Iterable[str]) -> list[str]:
        return sorted((key for key in keys if key in self.id), key=lambda key: self.id[key])


def write_data_dir(path: Path, entries: Iterable[DataRow]) -> None:
    """Write a data directory. Keys are the ids if those sort by speaker; otherwise the speaker's number leads."""
    ordered = sorted(entries, key=lambda entry: (entry.speaker, entry.id))
    keys = [entry.id for entry in ordered]
    if keys != sorted(keys):
        number = {speaker: i for i, speaker in enumerate(sorted({entry.speaker for entry in ordered}), 1)}
        keys = [f"{number[entry.speaker]:06}-{entry.id}" for entry in ordered]
    rows = dict(zip(keys, ordered, strict=True))
    if any(entry.source != Source(entry.source.location) for entry in ordered):
        names = {
            location: f"rec{i:06}" for i, location in enumerate(dict.fromkeys(e.source.location for e in ordered), 1)
        }
        write_table(path / "wav.scp", {name: location for location, name in names.items()})
        spans = {key: (e.source.location, e.source.start, e.source.start + e.duration) for key, e in rows.items()}
        write_table(path / "segments", {key: f"{names[at]} {a:.6f} {b:.6f}" for key, (at, a, b) in spans.items()})
    else:
        write_table(path / "wav.scp", {key: entry.source.location for key, entry in rows.items()})
        (path / "segments").unlink(missing_ok=True)
    write_table(path / "text", {key: entry.text for key, entry in rows.items()})
    write_table(path / "utt2dur", {key: round(entry.duration, 6) for key, entry in rows.items()})
    write_table(path / "utt2id", {key: entry.id for key, entry in rows.items()})
    write_speakers(path, {key: entry.speaker for key, entry in rows.items()})


def write_speakers(path: Path, speakers: Mapping[str, str]) -> None:
    write_table(path / "utt2spk", speakers)
    write_table(path / "spk2utt", {name: " ".join(sorted(keys)) for name, keys in group_by_speaker(speakers).items()})


def group_by_speaker(speakers: Mapping[str, str]) -> dict[str, list[str]]:
    groups: dict[str, list[str]] = {}
    for key, speaker in speakers.items():
        groups.setdefault(speaker, []).append(key)
    return groups
