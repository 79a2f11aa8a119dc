"""A corpus as users have it, made into a data directory: recordings paired with transcripts, each fault listed."""

import difflib
import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats.transcripts import Line, read_sidecar, read_transcripts
from inritsu.kaldi.datadir import Entry, Source, write_data_dir
from inritsu.kaldi.tables import write_table
from inritsu.signal import audio
from inritsu.storage.files import printable

MAX_RECORDINGS = 200_000
MAX_ID_BYTES = 200  # an id names files, with room for their extensions
_SUGGESTIONS = 50  # missing recordings for which the closest name is looked up, which is slow


class Recording(NamedTuple):
    id: str
    speaker: str
    source: Source
    aliases: tuple[str, ...]  # what a transcript may call it, the most exact first


def as_id(name: str) -> str:
    """Kaldi's tables and our outputs end an id at white space, and an id names files."""
    return re.sub(r"[\s/\\\x00-\x1f\ud800-\udfff]", "_", unicodedata.normalize("NFC", name))


def name_parts(name: str) -> list[str]:
    """The folders and the stem of what a list calls a recording."""
    stem, extension = os.path.splitext(name)  # noqa: PTH122 (the name may be a Windows path)
    return re.split(r"[/\\]", stem if extension.lower() in audio.EXTENSIONS else name)


def find_files(folder: Path, extensions: tuple[str, ...]) -> list[Path]:
    """Follows links, and passes over hidden files and recipes."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; check the path")
    paths, visited = [], set[str]()
    for parent, subfolders, names in os.walk(folder.absolute(), followlinks=True):
        real = os.path.realpath(parent)
        if real in visited or (visited and "run.sh" in names and Path(parent, "steps", "stages.sh").exists()):
            subfolders.clear()
            continue
        visited.add(real)
        subfolders[:] = sorted(name for name in subfolders if not name.startswith((".", "__MACOSX")))
        paths += [Path(parent, n) for n in sorted(names) if n.lower().endswith(extensions) and n[0] != "."]
        if len(paths) > MAX_RECORDINGS:
            raise InputError(f"{folder} has over {MAX_RECORDINGS:,} recordings; make a recipe for each part of it")
    return paths


def name_files(folder: Path, paths: Sequence[Path]) -> list[Recording]:
    """A file's stem is its id, led by its speaker if another folder has that stem too. Its folder is its speaker."""
    stems = Counter(as_id(stem) for stem, _ in {(path.stem, path.parent) for path in paths})
    recordings = []
    for path in paths:
        folders, stem = path.parent.relative_to(folder.absolute()).parts, as_id(path.stem)
        speaker = as_id("-".join(folders) or folder.resolve().name)
        name = stem if stems[stem] == 1 else f"{speaker}_{stem}"
        aliases = (as_id("/".join([*folders[i:], stem])) for i in range(len(folders) + 1))
        recordings.append(Recording(name, speaker, Source(str(path)), (name, f"{speaker}_{stem}", *aliases)))
    return recordings


def find_recordings(folder: Path) -> list[Recording]:
    if not (paths := find_files(folder, audio.EXTENSIONS)):
        raise InputError(f"no recordings under {folder}; looked for {', '.join(audio.EXTENSIONS)}")
    return name_files(folder, paths)


def find_transcripts(text: Path, recordings: Sequence[Recording]) -> list[Line]:
    """From a list, or from a folder with a .txt or .lab file for each recording. Names become recordings' aliases."""
    aliases = {alias for recording in recordings for alias in recording.aliases}

    def resolve(name: str) -> str | None:
        parts = name_parts(name)
        return next((alias for i in range(len(parts)) if (alias := as_id("/".join(parts[i:]))) in aliases), None)

    if not text.is_dir():
        lines = read_transcripts(text, lambda name: resolve(name) is not None)
        return [line._replace(name=resolve(line.name) or as_id(name_parts(line.name)[-1]) or "_") for line in lines]
    found: dict[str, Path] = {}
    for path in sorted(find_files(text, (".txt", ".lab")), key=lambda path: path.suffix.lower()):  # .txt wins
        if alias := resolve(str(path.absolute().with_suffix(""))):
            found[alias] = path
    if not found:
        raise InputError(f"no .txt or .lab file under {text} is named after a recording; give a list instead")
    return [_sidecar(path, alias) for alias, path in found.items()]


def _sidecar(path: Path, alias: str) -> Line:
    try:
        return Line(str(path), alias, read_sidecar(path))
    except InputError as error:
        return Line(f"{error}; so far as it can be read", alias, "")


def import_corpus(
    recordings: Sequence[Recording],
    lines: Iterable[Line],
    folder: Path,
    data: Path,
    prepare: Callable[[Recording], Source] = lambda recording: recording.source,
) -> str:
    """Write the data directory, with the table `failed_import` of what was left out, and say what it holds.

    `prepare` may replace a recording with a copy that later stages can read.
    """
    if (data / "wav.scp").exists() and not (data / "failed_import").exists():
        raise InputError(f"{data} was not made by stage 0 and would be replaced; start at --stage 1, or move it away")
    by_name = defaultdict(list)
    for line in lines:
        by_name[line.name].append(line)
    unused, copies = dict.fromkeys(by_name), Counter(recording.id for recording in recordings)
    entries, failed = [], {}
    for recording in recordings:
        name, path = recording.id, recording.source.location
        alias = next((alias for alias in recording.aliases if alias in by_name), name)
        unused.pop(alias, None)
        try:
            if copies[name] > 1:
                raise InputError(f"{path} shares its id with another file; rename or remove one of them")
            if re.search(r"[\x00-\x08\n-\x1f\ud800-\udfff]", path) or len(name.encode()) > MAX_ID_BYTES:
                raise InputError(f"the name {path!a} is too long, is not UTF-8 or has control characters; rename it")
            text, source = _only_text(by_name.get(alias), recording), prepare(recording)
            entries.append(Entry(name, recording.speaker, source, text, audio.duration(source)))
        except InputError as error:
            failed[name] = str(error)
    spare = {r.id: Path(r.source.location).name for r in recordings if r.id in failed}
    for i, name in enumerate(unused):
        close = difflib.get_close_matches(name, spare, n=1) if i < _SUGGESTIONS else []
        hint = f' (closest: "{spare[close[0]]}")' if close else "; add it, or remove the line"
        failed.setdefault(name, f'{by_name[name][0].place}: no recording for "{name}" under {folder}{hint}')
    write_table(data / "failed_import", {name: printable(reason) for name, reason in failed.items()})
    write_data_dir(data, entries)
    if not entries:
        raise InputError(f"no recording has a usable transcript. The first fault: {next(iter(failed.values()))}")
    minutes, speakers = sum(entry.duration for entry in entries) / 60, len({entry.speaker for entry in entries})
    return f"  {len(entries)} utterances, {minutes:.1f} minutes, {speakers} speaker{'s' * (speakers > 1)}"


def _only_text(lines: list[Line] | None, recording: Recording) -> str:
    if not lines:
        raise InputError(f'no transcript for {recording.source.location}; add one with the id "{recording.id}"')
    if len({line.text for line in lines}) > 1:
        raise InputError(f"{lines[-1].place}: a second transcript, unlike the one at {lines[0].place}; keep one")
    if not lines[0].text:
        raise InputError(f"{lines[0].place}: the transcript is empty; write what was said")
    return lines[0].text
