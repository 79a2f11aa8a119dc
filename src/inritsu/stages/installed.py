"""The part of each stage's input that comes with inritsu, and so changes with an upgrade."""

import hashlib
import os
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from inritsu.storage.files import PACKAGE, SHARE, file_state
from inritsu.storage.files import digest as digest_of

# The stage that first uses each package's code and shipped models. The longest name that leads to a file counts, and
# whatever is not named here counts for stage 0.
_FIRST_USED = {
    "utterance.py": 1, "text": 1, "languages": 1, "stages": 1, "signal/cepstra.py": 2, "signal/pitch.py": 2,
    "signal/nccf.py": 2, "hmm": 3, "align": 3, "asr": 3, "align/rendel/refine": 4, "accent": 5, "tones": 5,
    "measures": 6, "exports": 6, "review": 6, "prosody": 7, "modelling": 7, "report": 7, "synth": 8,
    "text/markup.py": 0, "text/forms/marks.py": 0,
    **dict.fromkeys(["api.py", "cli.py", "commands", "editor"]),
}  # fmt: skip
# What `digest` gives for release 0.1.0, whose stamps do not record it.
FIRST_RELEASE = {
    0: "e3b0c44298fc1c14",
    1: "d8ab6c57f5566d70",
    2: "b1d3f57b271bd506",
    3: "98246f3f69d71d6f",
    4: "eace86eec4004afb",
    5: "f7e5494da38d2bc3",
    6: "9dde73c0ff04f86d",
    7: "adf6a6de019dd76f",
    8: "0e38ea3c89c97a6d",
    9: "89160d5715f88423",
}


def digest(stage: int, settings: Iterable[str]) -> str:
    """Return a digest of the stage's code and shipped models, and of the defaults in these files of conf/."""
    total = hashlib.sha256()
    for name in settings:
        for path in _files(SHARE / name):
            if path.suffix != ".md":
                total.update(repr(_without_comments(path)).encode())
    for path in _package_files(stage):
        total.update(_content(path, file_state(path)))
    if stage == 0:
        total.update(b"".join(_content(path, file_state(path)) for path in _files(SHARE / "steps")))
    return total.hexdigest()[:16]


@cache
def digest_up_to(stage: int) -> str:
    """Return a digest of all that is installed and that a result of this stage may depend on, libraries included."""
    if stage > 0:
        return digest_of(digest_up_to(stage - 1), digest(stage, ()))
    libraries = sorted(path.name for folder in sys.path if folder for path in Path(folder).glob("*.dist-info"))
    return digest_of(libraries, digest(0, ["conf"]))


def _package_files(stage: int) -> Iterator[Path]:
    """Yield the package's files that this stage is the first to use."""
    for parent, folders, names in os.walk(PACKAGE):
        folders[:] = sorted(set(folders) - {"__pycache__", "share"})
        folder = Path(parent).parts[len(PACKAGE.parts) :]
        yield from (Path(parent, name) for name in sorted(names) if _first_used((*folder, name)) == stage)


@cache
def _first_used(parts: tuple[str, ...]) -> int | None:
    return _FIRST_USED.get("/".join(parts), _first_used(parts[:-1])) if parts else 0


@cache
def _content(path: Path, _state: object) -> bytes:
    if path.suffix == ".md":
        return b""
    return hashlib.sha256(
        repr(_without_comments(path)).encode() if path.suffix == ".py" else path.read_bytes()
    ).digest()


def _files(path: Path) -> Iterator[Path]:
    """Yield a file, or the files under a folder, but not what Python and numba compile, which comes and goes."""
    if path.is_file():
        yield path
    for parent, folders, names in os.walk(path):
        folders[:] = sorted(set(folders) - {"__pycache__"})
        yield from (Path(parent, name) for name in sorted(names))


def _without_comments(path: Path) -> list[bytes]:
    """Return a file's lines without comments. Only a .conf file has them after a setting, as phones can hold a #."""
    lines = (line.partition(b"#")[0] if path.suffix == ".conf" else line for line in path.read_bytes().splitlines())
    return [line.strip() for line in lines if line.strip() and not line.startswith(b"#")]
