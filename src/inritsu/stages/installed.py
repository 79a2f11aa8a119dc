"""The part of each stage's input that comes with inritsu, and so changes with an upgrade."""

import hashlib
from collections.abc import Iterable, Iterator
from pathlib import Path

from inritsu.storage.files import PACKAGE, SHARE

# The stage that first uses each package's code and shipped models. The longest name that leads to a file counts.
_FIRST_USED = {
    "utterance.py": 1, "text": 1, "languages": 1, "models": 1, "signal": 2, "hmm": 3, "align": 3, "asr": 3,
    "align/rendel/refine": 4, "accent": 5, "corrections": 5, "formats": 6, "report": 6, "prosody": 7, "synth": 8,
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
    """Of the stage's code and shipped models, and the defaults of its `settings`, such as conf/align.conf."""
    total = hashlib.sha256()
    for name in settings:
        for path in _files(SHARE / name):
            if path.suffix != ".md":
                total.update(repr(_without_comments(path)).encode())
    packages = (PACKAGE / name for name, first in _FIRST_USED.items() if first == stage)
    for path in (path for package in packages for path in _files(package)):
        if _first_used(path) == stage and path.suffix != ".md":
            total.update(repr(_without_comments(path)).encode() if path.suffix == ".py" else path.read_bytes())
    return total.hexdigest()[:16]


def _first_used(path: Path) -> int | None:
    names = (one.as_posix() for one in (path.relative_to(PACKAGE), *path.relative_to(PACKAGE).parents))
    return next((_FIRST_USED[name] for name in names if name in _FIRST_USED), None)


def _files(path: Path) -> Iterator[Path]:
    """Not what Python and numba compile, which comes and goes with use."""
    return (file for file in [path, *sorted(path.rglob("*"))] if file.is_file() and file.parent.name != "__pycache__")


def _without_comments(path: Path) -> list[bytes]:
    """Only in a .conf file may a comment follow a setting: phones and questions can hold a #."""
    lines = (line.partition(b"#")[0] if path.suffix == ".conf" else line for line in path.read_bytes().splitlines())
    return [line.strip() for line in lines if line.strip() and not line.startswith(b"#")]
