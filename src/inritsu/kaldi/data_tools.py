"""Validating, fixing, and cutting up Kaldi data directories."""

import itertools
import re
import shutil
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.datadir import group_by_speaker, parse_segment, write_speakers
from inritsu.kaldi.tables import write_table
from inritsu.storage.encodings import read_lines

_REQUIRED = ("wav.scp", "text", "utt2spk")
_OF_UTTERANCES = (
    "utt2spk",
    "text",
    "segments",
    "utt2dur",
    "utt2id",
    "utt2num_frames",
    "feats.scp",
    "f0.scp",
    "analysis",
    "utt2line",
    "utt2lang",
)
_DERIVED = ("feats.scp", "f0.scp", "analysis", "utt2line", "utt2lang")  # these need not have every utterance
_OF_SPEAKERS = ("cmvn.scp", "spk2f0", "spk2gender")
_OF_RECORDINGS = ("wav.scp", "reco2dur", "reco2file_and_channel")
_WHOLE = ("language",)
_ODD_SPACE = re.compile(r"[^\S \t]")  # white space such as the full-width space

Tables = dict[str, dict[str, str]]
_Rows = list[tuple[str, str, str]]  # place, key and value


def _rows(folder: Path) -> dict[str, _Rows]:
    """Read the rows of every known table as they stand, faults included."""
    if not folder.is_dir():
        raise InputError(f"{folder} is not a folder; give a Kaldi data directory")
    names = [n for n in (*_OF_UTTERANCES, *_OF_SPEAKERS, *_OF_RECORDINGS, *_WHOLE, "spk2utt") if (folder / n).exists()]
    rows: dict[str, _Rows] = {name: [] for name in names}
    for name in names:
        for place, line in read_lines(folder / name, composed=False):
            key, *value = line.split(maxsplit=1)
            rows[name].append((place, key, "".join(value)))
    return rows


def _value_fault(name: str, value: str) -> str | None:
    if not value:
        return "has no value"
    if name == "utt2spk" and len(value.split()) > 1:
        return "has more than one speaker"
    if name == "wav.scp" and value.startswith("/") and not value.endswith("|") and not Path(value).is_file():
        return f"names {value}, which does not exist"
    try:
        if name == "segments":
            parse_segment(value)
    except InputError as error:
        return f"is faulty: {error}"
    return None


def _utterance_keys(tables: Tables) -> dict[str, set[str]]:
    """Return the keys of each table that must list every utterance."""
    keys = {name: set(tables[name]) for name in _OF_UTTERANCES if name in tables and name not in _DERIVED}
    if "wav.scp" in tables and "segments" in tables:
        recordings = {key: "".join(value.split()[:1]) for key, value in tables["segments"].items()}
        keys["wav.scp"] = {key for key in recordings if recordings[key] in tables["wav.scp"]}
    elif "wav.scp" in tables:
        keys["wav.scp"] = set(tables["wav.scp"])
    return keys


def faults(folder: Path) -> Iterator[str]:
    """Yield a message for each fault of a data directory, with its file and id."""
    rows = _rows(folder)
    yield from (f"{folder / name}: the file is missing" for name in (*_REQUIRED, "spk2utt") if name not in rows)
    for name, lines in rows.items():
        if re.search(rb"^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\r", (folder / name).read_bytes()):
            yield f"{folder / name}: has Windows line ends or a byte-order mark"
        seen: set[str] = set()
        for (_, before, _), (place, key, value) in itertools.pairwise([("", "", ""), *lines]):
            if key in seen:
                yield f"{place}: {key} is listed twice"
            elif key < before:
                yield f"{place}: {key} is out of order; it sorts before {before}"
            if fault := _value_fault(name, value):
                yield f"{place}: {key} {fault}"
            seen.add(key)
    tables = {name: {key: value for _, key, value in lines} for name, lines in rows.items()}
    keys = _utterance_keys(tables)
    for key in sorted(set().union(*keys.values(), *(tables.get(name, ()) for name in _DERIVED))):
        if lacking := [name for name in keys if key not in keys[name]]:
            yield f"{folder}: {key} is not in {', '.join(lacking)}"
    speakers = dict(sorted(tables.get("utt2spk", {}).items()))
    for a, b in itertools.pairwise(speakers):
        if speakers[b] < speakers[a]:
            yield f"{folder / 'utt2spk'}: {b} sorts after {a}, but its speaker before; start each id with its speaker"
    if "spk2utt" in tables:
        listed, groups = {name: value.split() for name, value in tables["spk2utt"].items()}, group_by_speaker(speakers)
        for name in sorted(listed.keys() | groups.keys()):
            if different := sorted(set(listed.get(name, ())) ^ set(groups.get(name, ()))):
                yield f"{folder / 'spk2utt'}: {name} disagrees with utt2spk about {' '.join(different)}"


def faults_for_kaldi(folder: Path) -> Iterator[str]:
    """Yield the further faults that Kaldi's validator rejects, though our stages and tools can work with them."""
    rows = _rows(folder)
    keys = {name: {key for _, key, _ in lines} for name, lines in rows.items()}
    speakers = {speaker for _, _, speaker in rows.get("utt2spk", ())}
    for name, wanted in (("feats.scp", keys.get("utt2spk", set())), ("cmvn.scp", speakers)):
        yield from (f"{folder}: {key} is not in {name}" for key in sorted(wanted - keys.get(name, wanted)))
    if "segments" in rows:
        used = {recording for _, _, value in rows["segments"] for recording in value.split()[:1]}
        yield from (f"{place}: {key} has no segment" for place, key, _ in rows.get("wav.scp", ()) if key not in used)
    for place, key, text in rows.get("text", ()):
        if space := _ODD_SPACE.search(text):
            yield f"{place}: {key} has the white space U+{ord(space[0]):04X}, where Kaldi allows only a plain space"


def plainly_spaced(text: str) -> str:
    return _ODD_SPACE.sub(" ", text)


def fix(folder: Path) -> tuple[Path, list[str]]:
    """Sort the tables, and drop incomplete or ambiguous utterances. Return the backup's folder and the dropped keys."""
    rows = _rows(folder)
    if missing := [name for name in _REQUIRED if name not in rows]:
        raise InputError(f"{folder / missing[0]} is missing, and cannot be made from the rest; write it")
    tables: Tables = {}
    for name, lines in rows.items():
        values = Counter(key for key, _ in {(key, value) for _, key, value in lines})
        tables[name] = {key: value for _, key, value in lines if values[key] == 1 and not _value_fault(name, value)}
    tables["text"] = {key: plainly_spaced(text) for key, text in tables["text"].items()}
    kept = set.intersection(*_utterance_keys(tables).values())
    kept &= tables.get("feats.scp", {}).keys() or kept  # as Kaldi's fix_data_dir.sh does
    if not kept:
        raise InputError(
            f"no utterance of {folder} is complete, so nothing was changed; run utils/validate_data_dir.py"
        )
    backup = next(path for n in itertools.count(1) if not (path := folder / ".backup" / str(n)).exists())
    backup.mkdir(parents=True)
    for name in rows:
        shutil.copy2(folder / name, backup)
    _write(folder, tables, kept)
    named = (*_OF_UTTERANCES, *(() if "segments" in rows else ("wav.scp",)))
    return backup, sorted({key for name in named for _, key, _ in rows.get(name, ())} - kept)


def read_valid(folder: Path) -> Tables:
    if fault := next(faults(folder), None):
        raise InputError(f"{fault}; run utils/validate_data_dir.py to see all faults, or utils/fix_data_dir.py")
    return {name: {key: value for _, key, value in lines} for name, lines in _rows(folder).items()}


def write_subset(folder: Path, tables: Tables, keys: Collection[str]) -> None:
    if folder.exists() and any(folder.iterdir()):
        raise InputError(f"{folder} already has content; choose a new folder, or remove it")
    _write(folder, tables, set(keys))


def _write(folder: Path, tables: Tables, keys: set[str]) -> None:
    speakers = {key: tables["utt2spk"][key] for key in keys}
    recordings = {tables["segments"][key].split()[0] for key in keys} if "segments" in tables else keys
    kinds = (
        (_OF_UTTERANCES, keys),
        (_OF_SPEAKERS, set(speakers.values())),
        (_OF_RECORDINGS, recordings),
        (_WHOLE, _WHOLE),
    )
    for names, wanted in kinds:
        for name in (name for name in names if name in tables):
            write_table(folder / name, {key: value for key, value in tables[name].items() if key in wanted})
    write_speakers(folder, speakers)


def combined(parts: Sequence[Tables]) -> Tables:
    """Merge the tables that all parts have. If only some parts have `segments`, the others get whole recordings."""
    if any("segments" in part for part in parts):
        parts = [{"segments": {key: f"{key} 0 -1" for key in part["wav.scp"]}} | part for part in parts]
    tables: Tables = {}
    for name in (name for name in parts[0] if name != "spk2utt" and all(name in part for part in parts)):
        rows = {(key, value) for part in parts for key, value in part[name].items()}
        clashes = sorted(key for key, count in Counter(key for key, _ in rows).items() if count > 1)
        if clashes and name not in _OF_SPEAKERS:  # stage 2 computes the speakers' tables again
            raise InputError(f"{name} differs between the directories for {' '.join(clashes[:10])}; rename in one")
        if not clashes:
            tables[name] = dict(rows)
    return tables
