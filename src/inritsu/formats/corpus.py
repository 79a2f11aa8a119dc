"""A corpus as users have it, made into a data directory: recordings paired with transcripts, each fault listed."""

import difflib
import os
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats import subtitles
from inritsu.formats.transcripts import Listing, TranscriptLine, read_listing, read_sidecar
from inritsu.kaldi.datadir import DataDir, DataRow, Source, write_data_dir
from inritsu.kaldi.tables import write_table
from inritsu.signal import audio
from inritsu.signal.stream import MEDIA_FILES
from inritsu.storage import documents
from inritsu.storage.files import printable

MAX_RECORDINGS = 200_000
MAX_ID_BYTES = 200  # an id names files, with room for their extensions
TEXTS = (".txt", ".lab", *subtitles.EXTENSIONS)
SIDECARS = (*TEXTS, ".textgrid", *documents.EXTENSIONS)  # where a recording has several, the first of these counts
_OTHER_AUDIO = (
    ".wma", ".amr", ".3gp", ".ape", ".wv", ".tta", ".ac3", ".au", ".snd", ".shn", ".spx", ".oga", ".w64", ".aifc",
    ".dsf", ".pcm", ".m4p", ".m4v", ".avi", ".wmv", ".flv", ".mpg", ".mp2", ".ts", ".aup3", ".mid",
)  # fmt: skip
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
    return re.split(r"[/\\]", stem if extension.lower() in (*audio.EXTENSIONS, *_OTHER_AUDIO) else name)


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
        if len(paths) > MAX_RECORDINGS * (len(SIDECARS) if "" in extensions or ".srt" in extensions else 1):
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
    """A video or an m4a gives way to the WAV or the like that has its name and lies beside it.

    `folder` may also be one recording.
    """
    if folder.is_file():
        return name_files(folder.absolute().parent, [folder.absolute()])
    if not (paths := find_files(folder, audio.EXTENSIONS)):
        if others := find_files(folder, _OTHER_AUDIO):
            raise InputError(f"no recordings under {folder} can be read. {_other_kind(others[0])}")
        kinds = Counter(path.suffix.lower() for path in find_files(folder, ("",)) if path.suffix)
        found = f", and found only {', '.join(kind for kind, _ in kinds.most_common(5))}" if kinds else ""
        raise InputError(f"no recordings under {folder}; looked for {', '.join(audio.EXTENSIONS)}{found}")
    converted = {path.with_suffix("") for path in paths if path.suffix.lower() not in MEDIA_FILES}
    return name_files(
        folder, [p for p in paths if p.suffix.lower() not in MEDIA_FILES or p.with_suffix("") not in converted]
    )


def _other_kind(path: Path) -> str:
    return f"{path} is a {path.suffix} file, a kind that cannot be read; convert it to WAV or FLAC"


def find_transcripts(text: Path, recordings: Sequence[Recording]) -> list[TranscriptLine]:
    return find_listing(text, recordings).lines


def _aliases(recordings: Sequence[Recording]) -> set[str]:
    return {alias for recording in recordings for alias in recording.aliases}


def _resolve(aliases: Collection[str], name: str) -> str | None:
    parts = name_parts(name)
    return next((alias for i in range(len(parts)) if (alias := as_id("/".join(parts[i:]))) in aliases), None)


def _owner(aliases: Collection[str], path: Path) -> str | None:
    """Of a1.srt, a1.wav.srt or a1.ja.srt."""
    stem = str(path.absolute().with_suffix(""))
    return _resolve(aliases, stem) or _resolve(aliases, re.sub(r"\.(ja|jp|jpn|es|spa)(-\w+)?$", "", stem))


def find_sidecars(folder: Path, recordings: Sequence[Recording]) -> dict[str, Path]:
    """The text or subtitles of each recording that has some there, by its alias."""
    aliases, found = _aliases(recordings), dict[str, Path]()
    for path in sorted(find_files(folder, SIDECARS), key=lambda path: SIDECARS.index(path.suffix.lower())):
        if alias := _owner(aliases, path):
            found.setdefault(alias, path)
    return found


def find_listing(text: Path, recordings: Sequence[Recording]) -> Listing:
    """From a list, or from a folder with a text or subtitles for each recording. Names become recordings' aliases."""
    aliases = _aliases(recordings)
    resolve = partial(_resolve, aliases)
    if text.is_dir():
        if not (found := find_sidecars(text, recordings)):
            raise InputError(
                f"no file under {text} is named after a recording and ends in {', '.join(TEXTS)}; give a list instead"
            )
        return Listing([_sidecar(path, alias) for alias, path in found.items()])
    if subtitles.read_cues(text) is not None:
        if alias := _owner(aliases, text) or (recordings[0].id if len(recordings) == 1 else None):
            return Listing([read_sidecar(text, alias)])
        raise InputError(f"{text} is the text of one recording, but none has its name; rename it, or give its folder")
    lines, note = read_listing(text, lambda name: resolve(name) is not None)
    return Listing([x._replace(name=resolve(x.name) or as_id(name_parts(x.name)[-1]) or "_") for x in lines], note)


def _sidecar(path: Path, alias: str) -> TranscriptLine:
    try:
        return read_sidecar(path, alias)
    except InputError as error:
        return TranscriptLine(str(path), alias, "", fault=str(error).removeprefix(str(path)).lstrip(": "))


def pair(
    recordings: Sequence[Recording], lines: Iterable[TranscriptLine], folder: Path
) -> list[tuple[Recording, list[TranscriptLine]]]:
    """Each recording with the lines that name it. Its speaker is theirs, unless the folders tell speakers apart."""
    by_name = defaultdict(list)
    for line in lines:
        by_name[line.name].append(line)
    one_folder = len({recording.speaker for recording in recordings}) == 1
    pairs = []
    for recording in recordings:
        own = next((by_name[alias] for alias in recording.aliases if alias in by_name), [])
        if own and own[0].speaker and (one_folder or Path(recording.source.location).parent == folder.absolute()):
            speaker = as_id(own[0].speaker).encode()[:MAX_ID_BYTES].decode(errors="ignore")
            recording = recording._replace(speaker=re.sub(r"^\.", "_", speaker))  # it names folders too
        pairs.append((recording, own))
    return pairs


def import_corpus(
    recordings: Sequence[Recording],
    lines: Iterable[TranscriptLine],
    folder: Path,
    data: Path,
    prepare: Callable[[Recording], Source] = lambda recording: recording.source,
) -> str:
    """Write the data directory, and say what it holds.

    Its table `failed_import` has what was left out, `utt2line` where each transcript was written, and `utt2lang`
    its language, if the list gives one.
    `prepare` may replace a recording with a copy that later stages can read.
    """
    if (data / "wav.scp").exists() and not (data / "failed_import").exists():
        raise InputError(f"{data} was not made by stage 0 and would be replaced; start at --stage 1, or move it away")
    lines = list(lines)
    unused, copies = {line.name: line for line in lines}, Counter(recording.id for recording in recordings)
    entries, failed, places, languages = [], {}, {}, {}
    for recording, own in pair(recordings, lines, folder):
        name, path = recording.id, recording.source.location
        unused.pop(own[0].name if own else name, None)
        try:
            if copies[name] > 1:
                raise InputError(f"{path} shares its id with another file; rename or remove one of them")
            if re.search(r"[\x00-\x08\n-\x1f\ud800-\udfff]", path) or len(name.encode()) > MAX_ID_BYTES:
                raise InputError(f"the name {path!a} is too long, is not UTF-8 or has control characters; rename it")
            text, source = _only_text(own, recording), prepare(recording)
            entries.append(DataRow(name, recording.speaker, source, text, audio.duration(source)))
            places[name], languages[name] = printable(own[0].place), own[0].language
        except InputError as error:
            failed[name] = str(error)
    spare = {r.id: Path(r.source.location).name for r in recordings if r.id in failed}
    for name, reason in _without_recordings(list(unused.values()), spare, folder):
        failed.setdefault(name, reason)
    write_table(data / "failed_import", {name: printable(reason) for name, reason in failed.items()})
    write_data_dir(data, entries)
    if not entries:
        raise InputError(f"no recording has a usable transcript. The first fault: {next(iter(failed.values()))}")
    write_table(data / "utt2line", {key: places[name] for key, name in DataDir(data).id.items()})
    write_table(data / "utt2lang", {key: languages[name] for key, name in DataDir(data).id.items() if languages[name]})
    minutes, speakers = sum(entry.duration for entry in entries) / 60, len({entry.speaker for entry in entries})
    noun = "speakers" if speakers > 1 else "speaker"
    return f"  {len(entries)} utterances, {minutes:.1f} minutes, {speakers} {noun}"


def _without_recordings(
    lines: Sequence[TranscriptLine], spare: Mapping[str, str], folder: Path
) -> Iterator[tuple[str, str]]:
    """Why each line has none. `spare` has the file's name for each id that is left without a transcript."""
    files = find_files(folder, ("",)) if lines and folder.is_dir() else []
    strangers = [path for path in files if path.suffix.lower() not in ("", *audio.EXTENSIONS, *SIDECARS)]
    others = {as_id(name): path for path in strangers for name in (path.stem, path.name)}
    for i, line in enumerate(lines):
        if line.fault or line.name in others:
            yield line.name, f"{line.place}: {line.fault or _other_kind(others[line.name])}"
            continue
        close = difflib.get_close_matches(line.name, spare, n=1) if i < _SUGGESTIONS else []
        hint = f' (closest: "{spare[close[0]]}")' if close else "; add it, or remove the line"
        yield line.name, f'{line.place}: no recording for "{line.name}" under {folder}{hint}'


def _only_text(lines: list[TranscriptLine], recording: Recording) -> str:
    if not lines:
        raise InputError(f'no transcript for {recording.source.location}; add one with the id "{recording.id}"')
    if len({line.text for line in lines}) > 1:
        raise InputError(f"{lines[-1].place}: a second transcript, unlike the one at {lines[0].place}; keep one")
    if not lines[0].text:
        raise InputError(f"{lines[0].place}: {lines[0].fault or 'the transcript is empty; write what was said'}")
    return lines[0].text
