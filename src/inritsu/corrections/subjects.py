"""What a correction is about, and which utterance that is today."""

import json
from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.corrections import fingerprint
from inritsu.corrections.items import read_changes
from inritsu.errors import InputError
from inritsu.kaldi.datadir import DataDir, Source, parse_segment
from inritsu.kaldi.tables import Table, read_table

_LEAST_OVERLAP = 0.5  # of the shorter stretch
_SAME_LENGTH = 0.002  # seconds


class Subject(NamedTuple):
    """An utterance as it was when the user saw it."""

    id: str
    text: str
    recording: str  # the digest of its file; for a clip of --split, of the long recording. Empty if unknown
    start: float
    end: float
    clip: str = ""  # the digest of a clip's own file
    sketch: str = ""  # to know it by if the file has been converted or trimmed

    @staticmethod
    def from_record(record: Mapping[str, Any]) -> "Subject":
        name, text, recording = (str(record[field]) for field in ("id", "text", "recording"))
        start, end = float(record["start"]), float(record["end"])
        return Subject(name, text, recording, start, end, str(record.get("clip", "")), str(record.get("sketch", "")))

    @staticmethod
    def of(name: str, text: str, stretch: Source, source: Source, digest: Callable[[str], str]) -> "Subject":
        """`source` is the audio that is labelled: the stretch itself, or a clip of it."""
        clip = digest(source.location) if source.location != stretch.location else ""
        return Subject(name, text, digest(stretch.location), stretch.start, stretch.end or 0.0, clip)

    @property
    def seconds(self) -> float:
        return self.end - self.start

    def lasts(self, seconds: float) -> bool:
        return abs(self.seconds - seconds) < _SAME_LENGTH

    def overlaps(self, other: "Subject") -> bool:
        shared = min(self.end, other.end) - max(self.start, other.start)
        return shared >= _LEAST_OVERLAP * min(self.seconds, other.seconds)

    def is_beside(self, other: "Subject") -> bool:
        """Another stretch of the same recording."""
        return self.recording == other.recording and not self.overlaps(other)


class Corpus:
    """The utterances of a data directory as subjects, by key. Files are read only once something is looked for."""

    def __init__(self, data: DataDir, recipe: Path) -> None:
        self.data, self._recipe = data, recipe
        self.keys = {name: key for key, name in data.id.items() if key in data.text}
        self._digest = cache(fingerprint.file_digest)

    def subject(self, key: str) -> Subject:
        name, text = self.data.id[key], self.data.text[key]
        try:
            return Subject.of(name, text, self.stretch(key), self.data.source(key), self._digest)
        except InputError:  # stage 2 lists it, with the reason
            return Subject(name, text, "", 0.0, 0.0)

    def stretch(self, key: str) -> Source:
        """Of the user's own recording, which for a clip is the one that it was cut from. It always has an end."""
        name, source = self.data.id[key], self.data.source(key)
        if name in self._clips and Path(source.location).parts[-2:] == ("clips", f"{name}.wav"):
            return self._clips[name]
        return source._replace(end=source.end or source.start + self._durations.get(key, 0.0))

    def is_stretch(self, subject: Subject, stretch: Source) -> bool:
        same_times = (subject.start, subject.end) == (stretch.start, stretch.end)
        return same_times and subject.recording == self._digest(stretch.location)

    def speaker_near(self, stretch: Source) -> str:
        """Of the clip that is nearest to a stretch of a long recording."""

        def distance(name: str) -> tuple[bool, float]:
            return self._clips[name].location != stretch.location, abs(self._clips[name].start - stretch.start)

        nearest = min((name for name in self._clips if name in self.keys), key=distance, default=None)
        return self.data.speaker[self.keys[nearest]] if nearest else self.data.speakers[0]

    @cached_property
    def long_recordings(self) -> dict[str, str]:
        """By name, the path of each that --split has cut."""
        passes = self._recipe / "exp/split/readings"
        if not (passes.exists() and (self._recipe / "out/segments").exists()):
            return {}
        listed = (record["recordings"] for record in Table(passes, json.loads).load().values())
        paths = {name: path for recordings in listed for name, path in recordings.items()}
        if (recognised := passes.parent / "recognition/recordings").exists():  # those too that have no script
            paths |= read_table(recognised)
        return paths

    def sketched(self, subject: Subject) -> Subject:
        """With its sketch, if its audio is still here."""
        for key in self._by_audio(subject):
            with suppress(InputError):
                return subject._replace(sketch=fingerprint.sketch(self.data.source(key)))
        return subject

    def find(self, subject: Subject) -> list[str]:
        """The keys that have its audio: several if the clip has been cut in two, or the file is here twice."""
        keys = self._by_audio(subject) or self._by_sound(subject)
        now = self._subjects
        itself = [key for key in keys if now[key].id == subject.id and now[key].start == subject.start]
        is_copied = len({now[key].start for key in keys}) == 1
        if is_copied and itself:
            return itself
        return [key for key in keys if now[key].text == subject.text] or keys

    def _by_audio(self, subject: Subject) -> list[str]:
        whole = self._with_recording.get(subject.recording, [])
        same = [key for key in whole if self._subjects[key].overlaps(subject)]
        clip = subject.clip or subject.recording
        return same or self._with_clip.get(clip, []) or self._with_recording.get(subject.clip, [])

    def _by_sound(self, subject: Subject) -> list[str]:
        """Only utterances with its id or its text are listened to."""
        likely = set(self._with_text.get(subject.text, []))
        if subject.id in self.keys:
            likely.add(self.keys[subject.id])
        return [key for key in sorted(likely) if self._is_converted(subject, key)]

    def _is_converted(self, subject: Subject, key: str) -> bool:
        if subject.sketch:
            with suppress(InputError):
                return fingerprint.sounds_like(subject.sketch, self.data.source(key))
            return False
        # The file had changed or gone before the correction was first read, so its length must do.
        now = self._subjects[key]
        is_alike, is_as_long = (now.id, now.text) == (subject.id, subject.text), now.lasts(subject.seconds)
        return (is_alike and is_as_long) if subject.recording else (is_alike or is_as_long)

    @cached_property
    def _subjects(self) -> dict[str, Subject]:
        return {key: self.subject(key) for key in self.keys.values()}

    @cached_property
    def _with_recording(self) -> dict[str, list[str]]:
        return self._index(lambda subject: subject.recording)

    @cached_property
    def _with_clip(self) -> dict[str, list[str]]:
        return self._index(lambda subject: subject.clip)

    @cached_property
    def _with_text(self) -> dict[str, list[str]]:
        return self._index(lambda subject: subject.text)

    def _index(self, value_of: Callable[[Subject], str]) -> dict[str, list[str]]:
        keys = defaultdict(list)
        for key, subject in self._subjects.items():
            if value := value_of(subject):
                keys[value].append(key)
        return dict(keys)

    @cached_property
    def _durations(self) -> dict[str, float]:
        return self.data.duration if (self.data.path / "utt2dur").exists() else {}

    @cached_property
    def _clips(self) -> dict[str, Source]:
        """By id, the stretch that each clip was cut from: by --split, or where the user moved its ends."""
        clips = {}
        for name, segment in read_table(self._recipe / "out/segments").items() if self.long_recordings else ():
            recording, start, end = parse_segment(segment)
            clips[name] = Source(self.long_recordings.get(recording, ""), start, end)
        return clips | {one.now.id: one.now.stretch for one in read_changes(self.data.path).values() if one.is_cut}
