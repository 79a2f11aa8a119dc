"""Pair long recordings with the scripts by which they are to be cut."""

import json
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats.corpus import SIDECARS, TEXTS, Recording, find_files, find_sidecars, name_parts
from inritsu.formats.script import Sentence, read_script, split_sentences
from inritsu.formats.transcripts import natural_order
from inritsu.signal.stream import open_stream
from inritsu.storage.encodings import read_text
from inritsu.storage.files import as_id

MAX_HOURS = 6
# A script may be this long for any audio, and as long again for each ten minutes of audio.
MAX_LINES, MAX_CHARACTERS, _SECONDS_FOR_AS_MUCH_AGAIN = 20_000, 1_000_000, 600


class ScriptPass(NamedTuple):
    """One speaker's reading of one script, which may take several recordings."""

    speaker: str
    recordings: dict[str, str]  # paths by id, in the order in which the recordings were made
    sentences: list[Sentence]

    def to_json(self) -> str:
        return json.dumps(self._asdict())

    @staticmethod
    def from_json(line: str) -> "ScriptPass":
        record = json.loads(line)
        return ScriptPass(record["speaker"], record["recordings"], [Sentence(*one) for one in record["sentences"]])


def find_passes(recordings: Sequence[Recording], text: Path) -> tuple[list[ScriptPass], dict[str, str]]:
    """Return the readings of scripts, and for each recording that is left out, the reason.

    Recordings are taken to have been made in the order of their names.
    """
    failed, usable, seconds = {}, {}, {}
    for recording in sorted(recordings, key=lambda recording: natural_order(recording.id)):
        try:
            seconds[recording.id] = _checked_seconds(recording, recording.id in usable)
            usable[recording.id] = recording
        except InputError as error:
            failed[recording.id] = str(error)
    sidecars = find_sidecars(text, recordings) if text.is_dir() else {}
    if sidecars:
        passes = []
        for name, recording in usable.items():
            try:
                passes.append(_pass([recording], _script(_own_text(recording, sidecars, text), seconds[name])))
            except InputError as error:
                failed[name] = str(error)
    elif not usable:
        passes = []
    else:
        passes = _sharing(list(usable.values()), _script(_only_text(text), sum(seconds.values())))
    if not passes:
        raise InputError(next(iter(failed.values()), f"{text} has no text for any of the recordings; check its ids"))
    return passes, failed


def _script(path: Path, seconds: float) -> list[Sentence]:
    """Read the script for this much audio. One that is far too long is refused before any time is spent on it."""
    text, allowance = read_text(path), 1 + seconds / _SECONDS_FOR_AS_MUCH_AGAIN
    sizes = {"lines": sum(map(bool, text.splitlines())), "characters": len(text)}
    for (what, size), limit in zip(sizes.items(), (MAX_LINES, MAX_CHARACTERS), strict=True):
        if size > limit * allowance:
            raise InputError(
                f"{path} has {size:,} {what}, and the limit for {seconds:,.0f} s of audio is {limit * allowance:,.0f};"
                " give only the part of the script that was recorded"
            )
    return read_script(path)


def _checked_seconds(recording: Recording, is_repeated: bool) -> float:
    path = recording.source.location
    if is_repeated:
        raise InputError(f"{path} shares its id with another file; rename or remove one of them")
    with open_stream(recording.source) as stream:
        if stream.seconds > 3600 * MAX_HOURS:
            raise InputError(
                f"the recording {path} lasts {stream.seconds / 3600:.1f} hours, and the most is {MAX_HOURS};"
                " cut it into parts, which may share one script"
            )
        return stream.seconds


def _own_text(recording: Recording, sidecars: dict[str, Path], folder: Path) -> Path:
    for alias in recording.aliases:
        if alias in sidecars:
            return sidecars[alias]
    raise InputError(f"{folder} has no text for {recording.source.location}; add {recording.id}.txt")


def _only_text(text: Path) -> Path:
    found = (find_files(text, TEXTS) or find_files(text, SIDECARS)) if text.is_dir() else [text]
    if len(found) != 1:
        raise InputError(f"no text under {text} is named after a recording; rename them, or give the one script")
    return found[0]


def _sharing(recordings: Sequence[Recording], sentences: list[Sentence]) -> list[ScriptPass]:
    """Pair recordings with one shared script.

    Each speaker reads the whole script, unless it is a list of transcripts under the recordings' own ids.
    """
    by_id = {as_id(name_parts(sentence.id)[-1]): sentence for sentence in sentences}
    if by_id.keys() <= {alias for recording in recordings for alias in recording.aliases}:
        listed = [(one, by_id[alias]) for one in recordings for alias in dict.fromkeys(one.aliases) if alias in by_id]
        return [
            _pass([recording], [line._replace(id="", text=part) for part in split_sentences(line.text)])
            for recording, line in listed
        ]
    by_speaker = defaultdict(list)
    for recording in recordings:
        by_speaker[recording.speaker].append(recording)
    return [_pass(own, sentences) for own in by_speaker.values()]


def _pass(recordings: Sequence[Recording], sentences: list[Sentence]) -> ScriptPass:
    if len(recordings) > 1:  # the times of subtitles apply to a single recording only
        sentences = [sentence._replace(hint=None) for sentence in sentences]
    paths = {recording.id: recording.source.location for recording in recordings}
    return ScriptPass(recordings[0].speaker, paths, sentences)
