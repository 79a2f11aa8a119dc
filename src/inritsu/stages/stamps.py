"""Noticing that what a stage wrote is out of date, so that a run from a later stage does not build on it.

When a stage ends, a digest of each of its inputs goes into exp/stamps/N, beside one of the stamp before it.
"""

import hashlib
import json
import os
import shlex
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.tables import read_table
from inritsu.stages import installed
from inritsu.storage.files import write_lines
from inritsu.workspace.paths import Workspace
from inritsu.workspace.settings import PATHS

_LARGEST_READ = 64 << 20  # bytes
_EARLIER, _RECORDINGS, _ACCENTS = "an earlier stage", "a recording", "an accent label"
_INSTALLED = "a default or a shipped model of inritsu"  # as stamps name it; it covers the code too
_CORRECTIONS = "a correction"
_RECOGNISED = "recognised/text.txt"
_STALE = "stale"  # in the place of a digest
_SEARCH = "what --split listens with"
TEXT_SETTINGS = [
    "text.conf",
    "spanish.conf",
    "readings.txt",
    "readings.csv",
    "readings.json",
    "pronunciations.txt",
]  # the front ends read these
_OF_TEXT = [*(f"conf/{name}" for name in TEXT_SETTINGS), "$lang", "$lexicon"]
# What each stage reads: files of the recipe, and settings of run.sh (with $), which may name files or folders.
# Stamps store their digests under these names.
INPUTS = {
    0: ["$audio", "$text", "$raw_rate", "$split", "$asr", _RECOGNISED],
    1: ["data/train/text", "data/train/dropped", "data/train/pronounced", *_OF_TEXT],
    2: [
        "data/train/wav.scp",
        _RECORDINGS,
        "data/train/segments",
        "data/train/utt2spk",
        "conf/mfcc.conf",
        "conf/pitch.conf",
    ],
    3: ["conf/align.conf", "conf/phones", "conf/names.txt", "$segmented", "$aligner"],  # names, for suggested wording
    4: ["conf/refine.conf"],
    5: ["conf/accent.conf", "$labels", "labels", _CORRECTIONS],
    6: [_ACCENTS, "conf/export.conf"],
    7: [_ACCENTS, "conf/prosody_ja.conf", "conf/prosody_es.conf", "$test_ids"],
    8: [_ACCENTS, "conf/voice.conf", "conf/questions/ja.hed", "$test_ids"],
    9: [_ACCENTS, "conf/criteria.conf"],
}
# With --split, stage 0 also reads the script aloud and listens for it.
_OF_SPLIT = ["conf/channels.conf", "conf/align.conf", "conf/clips.conf", *_OF_TEXT, _SEARCH]
_LAST_LABELLING = 5  # each stage up to here builds on the one before, and all later stages build on these
_FOLLOWS = {7: 4, 8: 4}  # they read the accents themselves, so a run of stage 5 that changes none leaves them current
_PRODUCTS = {
    6: ("the exports are", "out", "labels.jsonl"),
    7: ("the prosody model is", "out", "prosody_model"),
    8: ("the voice is", "voice", "speakers"),
    9: ("the comparison of criteria is", "out", "criteria"),
}


def settings_of(stage: int) -> list[str]:
    """Return the names of the settings of run.sh that a stage reads."""
    return [name[1:] for name in INPUTS[stage] if name.startswith("$")]


class Stamps:
    """The stamps of one recipe. A setting that its workspace lacks leaves what was made from it in force."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace, self._folder = workspace, workspace.stamps

    def begin(self, stage: int) -> None:
        """Record the inputs as they are when the stage starts. The stamp counts only once `finish` has seen it."""
        _write(self._running(stage), self._digests(stage))

    def finish(self, stage: int) -> None:
        if _RECOGNISED in INPUTS[stage]:  # the stage adds to it before it reads it
            _write(self._running(stage), _read(self._running(stage)) | {_RECOGNISED: self._digest(_RECOGNISED)})
        self._running(stage).replace(self._stamp(stage))

    def unfinished(self) -> list[int]:
        """Return the stages up to the labelling that a run began and did not end."""
        return [stage for stage in range(_LAST_LABELLING + 1) if self._running(stage).exists()]

    @contextmanager
    def patching(self) -> Iterator[None]:
        """Keep the stamps true through an update, which changes data/train and stages 1 to 4 but trains nothing.

        Inputs that were current before it are current after it. The others stay stale even if they are changed back,
        and so do all if the update fails.
        """
        stages = [stage for stage in range(1, _LAST_LABELLING) if self._stamp(stage).exists()]
        then = {stage: _read(self._stamp(stage)) for stage in stages}
        before = {stage: self._digests(stage) for stage in stages}
        if 1 in stages:
            _write(self._stamp(1), then[1] | {"data/train/text": _STALE})
        yield
        for stage in stages:
            for name, digest in self._digests(stage).items():
                if digest and name != _INSTALLED and not name.startswith("$"):
                    then[stage][name] = digest if then[stage].get(name, "") == before[stage][name] else _STALE
            _write(self._stamp(stage), then[stage])

    def adopt_unstamped(self) -> None:
        """Stamp what release 0.1.0 made past stage 5, which it did not stamp, as being of today's labels."""
        for stage in _PRODUCTS:
            if self._has_product(stage) and not any(self._folder.glob(f"{stage}*")):
                _write(self._stamp(stage), self._digests(stage) | {_INSTALLED: installed.FIRST_RELEASE[stage]})

    def first_stale(self, wanted: int) -> tuple[int, str] | None:
        """Return the first stage that `wanted` builds on and that has to run again, and why.

        A stage that has never run is left to the user.
        """
        imported = (self._workspace.data / "failed_import").exists()  # if not, the user put a data directory in place
        earlier = range(0 if imported else 1, min(wanted, _LAST_LABELLING + 1))
        for stage in [*earlier, 8] if wanted == 9 else earlier:
            if self._running(stage).exists():
                return stage, f"stage {stage} did not finish"
            if change := self._change(stage):
                return stage, change
        return None

    def outdated(self, stages: Iterable[int]) -> Iterator[str]:
        """Yield a note for each of these stages whose results are older than its inputs."""
        script = shlex.quote(str(self._workspace.script.absolute()))
        for stage in stages:
            if self._has_product(stage) and (change := self._change(stage)):
                yield f"note: {_PRODUCTS[stage][0]} out of date, as {change}; run {script} --stage {stage}"

    def _stamp(self, stage: int) -> Path:
        return self._folder / str(stage)

    def _running(self, stage: int) -> Path:
        return self._folder / f"{stage}.running"

    def _has_product(self, stage: int) -> bool:
        _, place, name = _PRODUCTS[stage]
        return (getattr(self._workspace, place) / name).exists()

    def _change(self, stage: int) -> str | None:
        if not self._stamp(stage).exists():
            return None
        then = {_INSTALLED: installed.FIRST_RELEASE[stage]} | _read(self._stamp(stage))
        for name, digest in self._digests(stage).items():
            # An input that is gone, or an option that is not repeated, leaves what was made from it in force.
            if digest and name in then and digest != then[name]:
                subject = getattr(self._workspace.settings, name[1:]) if name.startswith("$") else name
                subject = "the installed inritsu" if name in (_INSTALLED, _SEARCH) else subject
                return f"{subject} has changed since stage {stage} ran"
        return None

    def _digests(self, stage: int) -> dict[str, str]:
        splits = stage == 0 and self._workspace.settings.split == "true"
        digests = {name: self._digest(name) for name in ([*INPUTS[stage], *_OF_SPLIT] if splits else INPUTS[stage])}
        earlier = self._stamp(_FOLLOWS.get(stage, stage - 1))
        return digests | {_INSTALLED: _installed(stage), _EARLIER: _of_path(earlier, self._workspace.root)}

    def _digest(self, name: str) -> str:
        workspace = self._workspace
        if name.startswith("$"):
            if name[1:] not in PATHS:
                return getattr(workspace.settings, name[1:])
            return _of_path(path, workspace.root) if (path := workspace.setting_path(name[1:])) else ""
        if name == _RECORDINGS:
            return _of_recordings(workspace)
        if name == _SEARCH:
            return _hash([_installed(1), _installed(3)])
        if name == _CORRECTIONS:  # its files are only ever added
            return _hash(sorted(path.name for path in workspace.corrections.glob("*.jsonl")))
        if name == _ACCENTS:
            return _of_archives(workspace.accent, ("boundary", "accent", "question"))
        path = workspace.root / name
        return _of_settings(path) if name.startswith("conf/") else _of_path(path, workspace.root)


def warn_if_outdated(recipe: Path, stage: int) -> None:
    """Warn a command that is about to use what this stage of a recipe made, if that is out of date."""
    for note in Stamps(Workspace(recipe)).outdated([stage]):
        print(note, file=sys.stderr)


def _read(stamp: Path) -> dict[str, str]:
    return json.loads(stamp.read_text(encoding="utf-8"))


def _write(stamp: Path, digests: Mapping[str, str]) -> None:
    write_lines(stamp, [json.dumps(digests, indent=1)])


def _installed(stage: int) -> str:
    return installed.digest(stage, (name for name in INPUTS[stage] if name.startswith("conf/")))


def _hash(parts: Sequence[object]) -> str:
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:16]


def _of_settings(path: Path) -> str:
    """Return a digest of a file of settings. Comments do not count, and a missing file is one with no settings."""
    files = sorted(path.glob("*.txt")) if path.is_dir() else [path]
    lines = (line.strip() for file in files if file.exists() for line in file.read_bytes().splitlines())
    return _hash([line for line in lines if line and not line.startswith(b"#")])


def _of_recordings(workspace: Workspace) -> str:
    """Return a digest of the recordings' sizes and times, or "" if some are gone or come from commands."""
    try:
        found = [(workspace.root / location).stat() for location in read_table(workspace.data / "wav.scp").values()]
    except (OSError, InputError):
        return ""
    return _hash([(file.st_size, file.st_mtime_ns) for file in found])


def _of_archives(folder: Path, names: Iterable[str]) -> str:
    """Return a digest of some archives' content, which is the same whether or not they were written in parts."""
    total = hashlib.sha256()
    try:
        for name in names:
            entries = read_table(folder / f"{name}.scp").values()
            for part in dict.fromkeys(Path(entry.rpartition(":")[0]).name for entry in entries):
                total.update((folder / part if part == f"{name}.ark" else folder / "jobs" / part).read_bytes())
    except (OSError, InputError):
        return ""
    return total.hexdigest()[:16]


def _of_path(path: Path, recipe: Path) -> str:
    """Return a digest of a text's content, or of the sizes and times in a folder, which would take too long to read."""
    if path.is_file():
        status = path.stat()
        return _hash([path.read_bytes()] if status.st_size < _LARGEST_READ else [status.st_size, status.st_mtime_ns])
    if not path.is_dir():
        return ""
    listing, seen = [], {os.path.realpath(recipe)} - {os.path.realpath(path)}  # the recipe may lie inside the corpus
    for parent, folders, names in os.walk(path, followlinks=True):
        if (real := os.path.realpath(parent)) in seen:
            folders.clear()
            continue
        seen.add(real)
        files = (Path(parent, name) for name in names if not name.startswith("."))
        listing += [(str(f.relative_to(path)), f.stat().st_size, f.stat().st_mtime_ns) for f in files if f.exists()]
    return _hash(sorted(listing)) if listing else ""
