"""What an edit is anchored to, and which record has that audio today."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache, cached_property
from typing import Any, NamedTuple

from inritsu.corrections import fingerprint
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.record import Record

_LEAST_OVERLAP = 0.5  # of the shorter stretch
_SAME_LENGTH = 0.002  # seconds


class Anchor(NamedTuple):
    """The id, text and audio that a record had when the user edited it. Stored edits call this their subject."""

    id: str
    text: str
    recording: str  # the digest of its file; for a clip of --split, of the long recording. Empty if unknown
    start: float
    end: float
    clip: str = ""  # the digest of a clip's own file
    sketch: str = ""  # to know it by if the file has been converted or trimmed

    @staticmethod
    def from_json(record: Mapping[str, Any]) -> "Anchor":
        name, text, recording = (str(record[field]) for field in ("id", "text", "recording"))
        start, end = float(record["start"]), float(record["end"])
        return Anchor(name, text, recording, start, end, str(record.get("clip", "")), str(record.get("sketch", "")))

    @staticmethod
    def of(record: Record, digest: Callable[[str], str]) -> "Anchor":
        location, start, end = record.stretch
        clip = digest(record.audio.location) if record.audio.location not in ("", location) else ""
        return Anchor(record.id, record.text, digest(location), start, end or 0.0, clip)

    @property
    def seconds(self) -> float:
        return self.end - self.start

    def lasts(self, seconds: float) -> bool:
        return abs(self.seconds - seconds) < _SAME_LENGTH

    def overlaps(self, other: "Anchor") -> bool:
        shared = min(self.end, other.end) - max(self.start, other.start)
        return shared >= _LEAST_OVERLAP * min(self.seconds, other.seconds)

    def is_beside(self, other: "Anchor") -> bool:
        """Whether the other anchor is a separate stretch of the same recording."""
        return self.recording == other.recording and not self.overlaps(other)


class Anchors:
    """The anchors of a corpus's records, by key. Audio files are read only once something is looked for."""

    def __init__(self, records: Mapping[str, Record]) -> None:
        self.records = {key: record for key, record in records.items() if record.text}
        self.keys = {record.id: key for key, record in self.records.items()}
        self._digest = cache(fingerprint.file_digest)

    def anchor(self, key: str) -> Anchor:
        record = self.records[key]
        try:
            return Anchor.of(record, self._digest)
        except InputError:  # stage 2 leaves it out, with the reason
            return Anchor(record.id, record.text, "", 0.0, 0.0)

    def is_stretch(self, anchor: Anchor, stretch: Source) -> bool:
        same_times = (anchor.start, anchor.end) == (stretch.start, stretch.end)
        return same_times and anchor.recording == self._digest(stretch.location)

    def speaker_near(self, stretch: Source) -> str:
        """Return the speaker of the clip that is nearest to a stretch of a long recording."""

        def distance(record: Record) -> tuple[bool, float]:
            return record.stretch.location != stretch.location, abs(record.stretch.start - stretch.start)

        return min(self.records.values(), key=distance).speaker

    def sketched(self, anchor: Anchor) -> Anchor:
        """Add the acoustic fingerprint, if the audio file still exists."""
        for key in self._by_audio(anchor):
            with suppress(InputError):
                return anchor._replace(sketch=fingerprint.sketch(self.records[key].audio))
        return anchor

    def find(self, anchor: Anchor) -> list[str]:
        """Return the keys that have the anchor's audio: several if its clip was cut in two, or its file copied."""
        keys = self._by_audio(anchor) or self._by_sound(anchor)
        now = self._anchors
        itself = [key for key in keys if now[key].id == anchor.id and now[key].start == anchor.start]
        is_copied = len({now[key].start for key in keys}) == 1
        if is_copied and itself:
            return itself
        return [key for key in keys if now[key].text == anchor.text] or keys

    def _by_audio(self, anchor: Anchor) -> list[str]:
        whole = self._with_recording.get(anchor.recording, [])
        same = [key for key in whole if self._anchors[key].overlaps(anchor)]
        clip = anchor.clip or anchor.recording
        return same or self._with_clip.get(clip, []) or self._with_recording.get(anchor.clip, [])

    def _by_sound(self, anchor: Anchor) -> list[str]:
        """Find a converted copy of the audio. Only records with the anchor's id or its text are listened to."""
        likely = set(self._with_text.get(anchor.text, []))
        if anchor.id in self.keys:
            likely.add(self.keys[anchor.id])
        return [key for key in sorted(likely) if self._is_converted(anchor, key)]

    def _is_converted(self, anchor: Anchor, key: str) -> bool:
        if anchor.sketch:
            with suppress(InputError):
                return fingerprint.sounds_like(anchor.sketch, self.records[key].audio)
            return False
        # The file had changed or gone before the correction was first read, so its length must do.
        now = self._anchors[key]
        is_alike, is_as_long = (now.id, now.text) == (anchor.id, anchor.text), now.lasts(anchor.seconds)
        return (is_alike and is_as_long) if anchor.recording else (is_alike or is_as_long)

    @cached_property
    def _anchors(self) -> dict[str, Anchor]:
        return {key: self.anchor(key) for key in self.keys.values()}

    @cached_property
    def _with_recording(self) -> dict[str, list[str]]:
        return self._index(lambda anchor: anchor.recording)

    @cached_property
    def _with_clip(self) -> dict[str, list[str]]:
        return self._index(lambda anchor: anchor.clip)

    @cached_property
    def _with_text(self) -> dict[str, list[str]]:
        return self._index(lambda anchor: anchor.text)

    def _index(self, value_of: Callable[[Anchor], str]) -> dict[str, list[str]]:
        keys = defaultdict(list)
        for key, anchor in self._anchors.items():
            if value := value_of(anchor):
                keys[value].append(key)
        return dict(keys)
