"""A corpus as users have it: finding its recordings and its transcripts, and pairing them."""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.formats import subtitles
from inritsu.formats.transcripts import Listing, TranscriptLine, read_listing, read_sidecar
from inritsu.kaldi.datadir import Source
from inritsu.signal import audio
from inritsu.signal.stream import MEDIA_FILES
from inritsu.storage import documents
from inritsu.storage.encodings import read_text
from inritsu.storage.files import as_id, counted, printable, some

MAX_RECORDINGS = 200_000
MAX_LINES, MAX_LINES_EACH = 50_000, 1_000  # of a list: for any corpus, and besides for each recording
MAX_ID_BYTES = 200  # an id names files, with room for their extensions
TEXTS = (".txt", ".lab", *subtitles.EXTENSIONS)
SIDECARS = (*TEXTS, ".textgrid", *documents.EXTENSIONS)  # where a recording has several, the first of these counts
_OTHER_AUDIO = (
    ".wma", ".amr", ".3gp", ".ape", ".wv", ".tta", ".ac3", ".au", ".snd", ".shn", ".spx", ".oga", ".w64", ".aifc",
    ".dsf", ".pcm", ".m4p", ".m4v", ".avi", ".wmv", ".flv", ".mpg", ".mp2", ".ts", ".aup3", ".mid",
)  # fmt: skip


class Recording(NamedTuple):
    id: str
    speaker: str
    source: Source
    aliases: tuple[str, ...]  # what a transcript may call it, the most exact first


def name_parts(name: str) -> list[str]:
    """Split what a list calls a recording into its folders and its stem."""
    stem, extension = os.path.splitext(name)  # noqa: PTH122 (the name may be a Windows path)
    return re.split(r"[/\\]", stem if extension.lower() in (*audio.EXTENSIONS, *_OTHER_AUDIO) else name)


def find_files(folder: Path, extensions: tuple[str, ...]) -> list[Path]:
    """Find the files with these extensions under a folder, following links and skipping hidden files and recipes."""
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
    """Name each file by its stem and its speaker by its folder. A stem that two folders share gets the speaker too."""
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
    """Find the recordings under a folder, which may also be one recording.

    A video or an m4a file is passed over if a WAV file or the like with the same stem lies beside it.
    """
    if folder.is_file():
        return name_files(folder.absolute().parent, [folder.absolute()])
    if not (paths := find_files(folder, audio.EXTENSIONS)):
        if others := find_files(folder, _OTHER_AUDIO):
            raise InputError(f"no recordings under {folder} can be read. {other_kind(others[0])}")
        kinds = Counter(path.suffix.lower() for path in find_files(folder, ("",)) if path.suffix)
        found = f", and found only {', '.join(kind for kind, _ in kinds.most_common(5))}" if kinds else ""
        raise InputError(f"no recordings under {folder}; looked for {', '.join(audio.EXTENSIONS)}{found}")
    converted = {path.with_suffix("") for path in paths if path.suffix.lower() not in MEDIA_FILES}
    return name_files(
        folder, [p for p in paths if p.suffix.lower() not in MEDIA_FILES or p.with_suffix("") not in converted]
    )


def note_on_ids(recordings: Sequence[Recording]) -> str:
    """Return a note on the recordings whose names would break the columns of an export, or "" if there are none."""
    paths = ((one, Path(one.source.location)) for one in recordings)
    renamed = [f"{printable(path.name)} is {one.id}" for one, path in paths if re.search(r'^"|\|', path.stem)]
    return f"an id cannot hold a bar or start with a quotation mark, so {some(renamed)}" if renamed else ""


def other_kind(path: Path) -> str:
    return f"{path} is a {path.suffix} file, a kind that cannot be read; convert it to WAV or FLAC"


def find_transcripts(text: Path, recordings: Sequence[Recording]) -> list[TranscriptLine]:
    return find_listing(text, recordings).lines


def _aliases(recordings: Sequence[Recording]) -> set[str]:
    return {alias for recording in recordings for alias in recording.aliases}


def _resolve(aliases: Collection[str], name: str) -> str | None:
    parts = name_parts(name)
    return next((alias for i in range(len(parts)) if (alias := as_id("/".join(parts[i:]))) in aliases), None)


def _owner(aliases: Collection[str], path: Path) -> str | None:
    """Return the recording that a file such as a1.srt, a1.wav.srt or a1.ja.srt belongs to."""
    stem = str(path.absolute().with_suffix(""))
    return _resolve(aliases, stem) or _resolve(aliases, re.sub(r"\.(ja|jp|jpn|es|spa)(-\w+)?$", "", stem))


def find_sidecars(folder: Path, recordings: Sequence[Recording]) -> dict[str, Path]:
    """Find the file of text or subtitles for each recording that has one, by the recording's alias."""
    aliases, found = _aliases(recordings), dict[str, Path]()
    for path in sorted(find_files(folder, SIDECARS), key=lambda path: SIDECARS.index(path.suffix.lower())):
        if alias := _owner(aliases, path):
            found.setdefault(alias, path)
    return found


def find_listing(text: Path, recordings: Sequence[Recording]) -> Listing:
    """Read the transcripts from a list, or from a folder with a file for each recording, under the aliases."""
    aliases = _aliases(recordings)
    resolve = partial(_resolve, aliases)
    if text.is_dir():
        if not (found := find_sidecars(text, recordings)):
            raise InputError(
                f"no file under {text} is named after a recording and ends in {', '.join(TEXTS)}; give a list instead"
            )
        return Listing([_sidecar(path, alias) for alias, path in found.items()])
    _require_short_enough(text, len(recordings))
    if subtitles.read_cues(text) is not None:
        if alias := _owner(aliases, text) or (recordings[0].id if len(recordings) == 1 else None):
            return Listing([read_sidecar(text, alias)])
        raise InputError(f"{text} is the text of one recording, but none has its name; rename it, or give its folder")
    lines, note = read_listing(text, lambda name: resolve(name) is not None)
    return Listing([x._replace(name=resolve(x.name) or as_id(name_parts(x.name)[-1]) or "_") for x in lines], note)


def _require_short_enough(text: Path, recordings: int) -> None:
    """Refuse a list that is far too long for its recordings, before any time is spent on finding its layout."""
    lines, limit = sum(map(bool, read_text(text).splitlines())), MAX_LINES + MAX_LINES_EACH * recordings
    if lines > limit:
        raise InputError(
            f"{text} has {lines:,} lines, and the limit for {counted(recordings, 'recording')} is {limit:,};"
            " keep only the lines that were recorded"
        )


def _sidecar(path: Path, alias: str) -> TranscriptLine:
    try:
        return read_sidecar(path, alias)
    except InputError as error:
        return TranscriptLine(str(path), alias, "", fault=str(error).removeprefix(str(path)).lstrip(": "))


def pair(
    recordings: Sequence[Recording], lines: Iterable[TranscriptLine], folder: Path
) -> list[tuple[Recording, list[TranscriptLine]]]:
    """Pair each recording with the lines that name it. A line names the speaker, unless the folders do."""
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
