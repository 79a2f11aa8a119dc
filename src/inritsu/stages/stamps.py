"""Noticing that what a stage wrote is out of date, so that a run from a later stage does not build on it.

When a stage ends, a digest of each of its inputs goes into exp/stamps/N, beside one of the stamp before it.
"""

import hashlib
import json
import os
import shlex
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import chdir, contextmanager
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.tables import read_table
from inritsu.stages import installed
from inritsu.storage.files import write_lines

_FOLDER = Path("exp/stamps")
_LARGEST_READ = 64 << 20  # bytes
_EARLIER, _RECORDINGS, _ACCENTS = "an earlier stage", "a recording", "an accent label"
_INSTALLED = "a default or a shipped model of inritsu"  # as stamps name it; it covers the code too
_CORRECTIONS = "a correction"
_RECOGNISED = "recognised/text.txt"
_STALE = "stale"  # in the place of a digest
_SEARCH = "what --split listens with"
_WORD_LISTS = ["conf/readings.txt", "conf/readings.csv", "conf/readings.json"]
# What each stage reads: files of the recipe, and settings of run.sh (with $), which may name files or folders.
INPUTS = {
    0: ["$audio", "$text", "$raw_rate", "$split", "$asr", _RECOGNISED],
    1: [
        "data/train/text",
        "data/train/dropped",
        "conf/text.conf",
        "conf/spanish.conf",
        *_WORD_LISTS,
        "$lang",
        "$lexicon",
    ],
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
_OF_SPLIT = [
    "conf/channels.conf",
    "conf/text.conf",
    "conf/spanish.conf",
    *_WORD_LISTS,
    "conf/align.conf",
    "conf/clips.conf",
    "$lang",
    "$lexicon",
    _SEARCH,
]
_LAST_LABELLING = 5  # each stage up to here builds on the one before, and all later stages build on these
_FOLLOWS = {7: 4, 8: 4}  # they read the accents themselves, so a run of stage 5 that changes none leaves them current
_PRODUCTS = {
    6: ("the exports are", Path("out/labels.jsonl")),
    7: ("the prosody model is", Path("out/prosody_model")),
    8: ("the voice is", Path("exp/voice/speakers")),
    9: ("the comparison of criteria is", Path("out/criteria")),
}


def begin(stage: int, settings: Mapping[str, str]) -> None:
    """Record the inputs as they are when the stage starts. The stamp counts only once `finish` has seen it."""
    write_lines(_FOLDER / f"{stage}.running", [json.dumps(_digests(stage, settings), indent=1)])


def finish(stage: int) -> None:
    running = _FOLDER / f"{stage}.running"
    if _RECOGNISED in INPUTS[stage]:  # the stage adds to it before it reads it
        digests = json.loads(running.read_text(encoding="utf-8")) | {_RECOGNISED: _of_path(Path(_RECOGNISED))}
        write_lines(running, [json.dumps(digests, indent=1)])
    running.replace(_FOLDER / str(stage))


def unfinished() -> list[int]:
    """The stages up to the labelling that a run began and did not end."""
    return [stage for stage in range(_LAST_LABELLING + 1) if (_FOLDER / f"{stage}.running").exists()]


@contextmanager
def patching() -> Iterator[None]:
    """For a block that changes the data directory, and the results of stages 1 to 4 with it.

    Inputs that were current before it are current after it. The others stay stale even if they are changed back, and
    so do all if the block fails.
    """
    paths = {stage: _FOLDER / str(stage) for stage in range(1, _LAST_LABELLING) if (_FOLDER / str(stage)).exists()}
    then = {stage: json.loads(path.read_text(encoding="utf-8")) for stage, path in paths.items()}
    before = {stage: _digests(stage, {}) for stage in paths}
    if 1 in paths:
        write_lines(paths[1], [json.dumps(then[1] | {"data/train/text": _STALE}, indent=1)])
    yield
    for stage, path in paths.items():
        for name, digest in _digests(stage, {}).items():
            if digest and name != _INSTALLED:
                then[stage][name] = digest if then[stage].get(name, "") == before[stage][name] else _STALE
        write_lines(path, [json.dumps(then[stage], indent=1)])


def adopt_unstamped(settings: Mapping[str, str]) -> None:
    """Release 0.1.0 did not stamp the stages past 5. Take what they made to be of the labels as they are now."""
    for stage, (_, product) in _PRODUCTS.items():
        if product.exists() and not any(_FOLDER.glob(f"{stage}*")):
            digests = _digests(stage, settings) | {_INSTALLED: installed.FIRST_RELEASE[stage]}
            write_lines(_FOLDER / str(stage), [json.dumps(digests, indent=1)])


def first_stale(wanted: int, settings: Mapping[str, str]) -> tuple[int, str] | None:
    """The first stage that `wanted` builds on and that must run again, and why. One that never ran is for the user."""
    imported = Path("data/train/failed_import").exists()  # if not, the user put a data directory in place
    earlier = range(0 if imported else 1, min(wanted, _LAST_LABELLING + 1))
    for stage in [*earlier, 8] if wanted == 9 else earlier:
        if (_FOLDER / f"{stage}.running").exists():
            return stage, f"stage {stage} did not finish"
        if change := _change(stage, settings):
            return stage, change
    return None


def outdated(stages: Iterable[int], settings: Mapping[str, str], script: str) -> Iterator[str]:
    """A note for each of these stages whose results are older than its inputs. `script` is how to call run.sh."""
    for stage in stages:
        subject, product = _PRODUCTS[stage]
        if product.exists() and (change := _change(stage, settings)):
            yield f"note: {subject} out of date, as {change}; run {script} --stage {stage}"


def warn_if_outdated(recipe: Path, stage: int) -> None:
    """For a command that is about to use what this stage of a recipe made."""
    script = shlex.quote(str(recipe.absolute() / "run.sh"))
    with chdir(recipe):
        for note in outdated([stage], {}, script):
            print(note, file=sys.stderr)


def _change(stage: int, settings: Mapping[str, str]) -> str | None:
    if not (stamp := _FOLDER / str(stage)).exists():
        return None
    then = {_INSTALLED: installed.FIRST_RELEASE[stage]} | json.loads(stamp.read_text(encoding="utf-8"))
    for name, digest in _digests(stage, settings).items():
        # An input that is gone, or an option that is not repeated, leaves what was made from it in force.
        if digest and name in then and digest != then[name]:
            subject = "the installed inritsu" if name in (_INSTALLED, _SEARCH) else settings.get(name[1:], name)
            return f"{subject} has changed since stage {stage} ran"
    return None


def _digests(stage: int, settings: Mapping[str, str]) -> dict[str, str]:
    digests = {}
    splits = stage == 0 and settings.get("split") == "true"
    for name in [*INPUTS[stage], *_OF_SPLIT] if splits else INPUTS[stage]:
        value = settings.get(name[1:], "") if name.startswith("$") else name
        if name in ("$lang", "$raw_rate", "$split", "$asr"):
            digests[name] = value
        elif name == _RECORDINGS:
            digests[name] = _of_recordings(Path("data/train/wav.scp"))
        elif name == _SEARCH:
            digests[name] = _hash([_installed(1), _installed(3)])
        elif name == _CORRECTIONS:  # its files are only ever added
            digests[name] = _hash(sorted(path.name for path in Path("corrections").glob("*.jsonl")))
        elif name == _ACCENTS:
            digests[name] = _of_archives(Path("exp/accent"), ("boundary", "accent", "question"))
        elif name.startswith("conf/"):
            digests[name] = _of_settings(Path(name))
        else:
            digests[name] = _of_path(Path(value)) if value else ""
    digests[_INSTALLED] = _installed(stage)
    return digests | {_EARLIER: _of_path(_FOLDER / str(_FOLLOWS.get(stage, stage - 1)))}


def _installed(stage: int) -> str:
    return installed.digest(stage, (name for name in INPUTS[stage] if name.startswith("conf/")))


def _hash(parts: Sequence[object]) -> str:
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:16]


def _of_settings(path: Path) -> str:
    """Comments do not count, and a missing file is one with no settings."""
    files = sorted(path.glob("*.txt")) if path.is_dir() else [path]
    lines = (line.strip() for file in files if file.exists() for line in file.read_bytes().splitlines())
    return _hash([line for line in lines if line and not line.startswith(b"#")])


def _of_recordings(scp: Path) -> str:
    """Wherever they lie. If some are gone, or come from commands, there is no telling."""
    try:
        found = [Path(location).stat() for location in read_table(scp).values()]
    except (OSError, InputError):
        return ""
    return _hash([(file.st_size, file.st_mtime_ns) for file in found])


def _of_archives(folder: Path, names: Iterable[str]) -> str:
    """By content, which is the same however many jobs wrote the parts."""
    total = hashlib.sha256()
    try:
        for name in names:
            entries = read_table(folder / f"{name}.scp").values()
            for part in dict.fromkeys(Path(entry.rpartition(":")[0]).name for entry in entries):
                total.update((folder / "jobs" / part).read_bytes())
    except (OSError, InputError):
        return ""
    return total.hexdigest()[:16]


def _of_path(path: Path) -> str:
    """A text by its content. Recordings and folders by sizes and times, since reading them would take too long."""
    if path.is_file():
        status = path.stat()
        return _hash([path.read_bytes()] if status.st_size < _LARGEST_READ else [status.st_size, status.st_mtime_ns])
    if not path.is_dir():
        return ""
    listing, seen = [], {os.path.realpath(".")} - {os.path.realpath(path)}  # the recipe may lie inside the corpus
    for parent, folders, names in os.walk(path, followlinks=True):
        if (real := os.path.realpath(parent)) in seen:
            folders.clear()
            continue
        seen.add(real)
        files = (Path(parent, name) for name in names if not name.startswith("."))
        listing += [(str(f.relative_to(path)), f.stat().st_size, f.stat().st_mtime_ns) for f in files if f.exists()]
    return _hash(sorted(listing)) if listing else ""
