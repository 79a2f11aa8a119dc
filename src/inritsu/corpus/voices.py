"""Giving a speaker to each clip that no folder and no script has named, by its voice."""

import io
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from inritsu.arrays import Floats
from inritsu.corpus import kaldi_corpus
from inritsu.errors import InputError
from inritsu.formats.corpus import find_recordings
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.signal.audio import read_audio
from inritsu.speakers import embedding
from inritsu.speakers.grouping import Clips, group
from inritsu.speakers.naming import name_groups
from inritsu.speakers.turns import Heard
from inritsu.storage.files import as_id, digest
from inritsu.workspace.cache import FileDigests, Results
from inritsu.workspace.tiers import STORED

MOST_SPEAKERS = 200


@dataclass(frozen=True)
class Request:
    """What --speakers and --voice ask for."""

    count: int | None  # None for auto
    samples: Mapping[str, Path]  # by the name to give

    @staticmethod
    def parse(speakers: str, voices: str) -> "Request":
        """Read the two settings of run.sh. `voices` has a path on each line."""
        is_count = speakers.isascii() and speakers.isdigit() and 1 <= int(speakers) <= MOST_SPEAKERS
        if not (is_count or speakers in ("", "auto")):
            raise InputError(f'--speakers is "{speakers}", but must be auto, or a number from 1 to {MOST_SPEAKERS}')
        samples: dict[str, Path] = {}
        for path in map(Path, filter(None, voices.split("\n"))):
            if not path.is_file():
                raise InputError(f"--voice {path} is not a file; give a recording of that speaker alone")
            if samples.setdefault(name := as_id(path.stem).lstrip(".") or "_", path) != path:
                raise InputError(f'--voice {path} and {samples[name]} both give the name "{name}"; rename one')
        if is_count and len(samples) > int(speakers):
            raise InputError(f"--voice names {len(samples)} speakers, but --speakers is {speakers}; raise it")
        return Request(int(speakers) if is_count else None, samples)

    def voices(self) -> dict[str, Clips]:
        """Listen to each sample."""
        voices = {}
        for name, path in self.samples.items():
            heard = Heard.of(read_audio(Source(str(path.absolute()))))
            if heard.seconds < 1:
                raise InputError(f"--voice {path} has under a second of speech; give ten seconds or so")
            voices[name] = as_clips([heard])
        return voices


def placeholder_speaker(audio: Path) -> str:
    """Return the speaker whom the import makes up for recordings that are in no folder of a speaker's own."""
    if (audio / "wav.scp").is_file():
        return kaldi_corpus.UNNAMED
    folders = {recording.speaker for recording in find_recordings(audio)}
    return folders.pop() if len(folders) == 1 else as_id(audio.resolve().name)


def listen(sources: Mapping[str, Source], cache: Path, forget_others: bool = True) -> dict[str, Heard]:
    """Run the network of speakers on each clip that it has not heard before. One that cannot be read is passed over."""
    results, file_digest = Results(cache / "clips"), FileDigests(cache / "files.json")
    model = [file_digest(path) for path in (embedding.SHIPPED, *sorted(Path(embedding.__file__).parent.glob("*.py")))]
    names = {key: digest(model, file_digest(Path(one.location)), one.start, one.end) for key, one in sources.items()}

    def heard(key: str) -> Heard:
        if (parts := results.get(names[key])) is None:
            results.put(names[key], parts := _encoded(Heard.of(read_audio(sources[key]))))
        arrays = {name: np.load(io.BytesIO(content)) for name, content in parts.items()}
        return Heard(arrays["embedding"], float(arrays["seconds"]), arrays["windows"], arrays["times"])

    found = dict(step.each(sources, heard, cache / "failed"))  # stage 2 reports those that fail
    if forget_others:
        results.keep_only(set(names.values()))
    file_digest.save()
    return found


def _encoded(heard: Heard) -> dict[str, bytes]:
    parts = {}
    for name, value in heard._replace(windows=heard.windows.astype(np.float16))._asdict().items():
        np.save(file := io.BytesIO(), value)
        parts[name] = file.getvalue()
    return parts


def as_clips(heard: Collection[Heard]) -> Clips:
    return Clips(np.array([one.embedding for one in heard]), np.array([one.seconds for one in heard]))


def voices_among(heard: Collection[Heard], count: int | None) -> Floats:
    """Return a unit vector for each voice of these clips."""
    clips = as_clips(heard)
    groups = group(clips, count)
    return np.array([embedding.unit(clips.only(groups == number).centre) for number in range(groups.max() + 1)])


def speakers_by_voice(
    heard: Mapping[str, Heard], speakers: Mapping[str, str], placeholder: str, request: Request
) -> dict[str, str]:
    """Return a speaker for each clip that has only the placeholder. `heard` is in the order of the recordings."""
    by_speaker: dict[str, list[str]] = {}
    for key in heard:
        by_speaker.setdefault(speakers[key], []).append(key)
    if not (unnamed := by_speaker.pop(placeholder, [])):
        return {}
    clips = as_clips([heard[key] for key in unnamed])
    groups = group(clips, request.count)
    named = {name: as_clips([heard[key] for key in keys]) for name, keys in by_speaker.items()}
    names = name_groups(
        [clips.only(groups == x) for x in range(groups.max() + 1)], request.voices(), named, placeholder
    )
    return {key: names[number] for key, number in zip(unnamed, groups, strict=True)}


def reassign(folder: Path, speakers: Mapping[str, str]) -> None:
    """Give some utterances of a data directory other speakers, by key. Kaldi's keys change with them."""
    old = DataDir(folder)
    rows = [
        DataRow(name, speakers.get(key, old.speaker[key]), old.source(key), old.text[key], old.duration[key])
        for key, name in old.id.items()
    ]
    by_key = ["utt2line", *(tier.file for tier in STORED.values() if tier.stage == 0)]
    tables = {name: read_table(folder / name) for name in by_key if (folder / name).exists()}
    write_data_dir(folder, rows)
    keys = {name: key for key, name in DataDir(folder).id.items()}
    for name, table in tables.items():
        write_table(folder / name, {keys[old.id[key]]: row for key, row in table.items()})
