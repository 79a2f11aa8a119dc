"""Finding, downloading and caching pretrained models. Each kind of model brings only its own conversion.

A model's `source` is a name on Hugging Face or a local path. The converted model is kept in the user's cache, under a
key that says what it was made from. Importing this module loads neither Hugging Face's client nor the file lock.
"""

import hashlib
import os
import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import Literal, TypeVar

from inritsu.errors import InputError
from inritsu.storage.files import cache_folder

T = TypeVar("T")


class UnavailableError(InputError):
    """A model cannot be downloaded or cached on this machine, so the caller may fall back on another model."""


def is_local(source: str) -> bool:
    """Tell whether `source` is a folder, or is written like a path, rather than a name on Hugging Face."""
    return Path(source).is_dir() or Path(source).is_absolute() or source.startswith((".", "~"))


def model_file(source: str, names: Sequence[str], afresh: bool, remedy: str) -> Path | None:
    """Return one of a model's files, which has any of these names, or None if the model has no such file.

    The file is downloaded if it is not in the cache, and with `afresh` even if it is. `remedy` tells the user what to
    do if there is no network.
    """
    if is_local(source):
        return next(filter(Path.is_file, (Path(source).expanduser() / name for name in names)), None)
    from inritsu.storage import hub

    at_hand = (hub.cached(source, name) for name in names if not afresh)
    downloaded = (hub.download(source, name, afresh) for name in names)
    try:
        return next(filter(None, chain(at_hand, downloaded)), None)
    except hub.HubError as error:
        message = f"{source} cannot be downloaded from Hugging Face ({error}); {error.remedy or remedy}"
        raise UnavailableError(message) from None


def cache_of(kind: Literal["encoders", "recognisers"]) -> Path:
    """Return the folder in the user's cache that holds the converted models of one kind."""
    return cache_folder() / kind


def cache_key(*made_from: object) -> str:
    """Return a digest of all that a converted model depends on.

    The digest is of the arguments' `repr`, so a change to their types or order makes every user convert again.
    """
    return hashlib.sha256(repr(made_from).encode()).hexdigest()[:16]


def file_stamp(path: Path) -> tuple[bytes, int, int]:
    """Return a local file's path, size and time, so that its `cache_key` changes whenever the file does."""
    status = path.stat()
    return os.fsencode(path), status.st_size, status.st_mtime_ns


def convert_once(source: str, lock: Path, cached: Callable[[], T | None], convert: Callable[[], T], afresh: bool) -> T:
    """Return what `cached` finds. If it finds nothing, or with `afresh`, return what `convert` makes and caches.

    `lock` is a file in the cache. Of several processes that want the model, one converts it and the others wait.
    """
    if not afresh and (model := cached()) is not None:
        return model
    from filelock import FileLock

    try:
        lock.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(lock):
            if not afresh and (model := cached()) is not None:
                return model
            return convert()
    except OSError as error:
        remedy = "set INRITSU_CACHE to a folder that can be written, and has room"
        raise UnavailableError(f"{source} cannot be kept in {lock.parent} ({error.strerror}); {remedy}") from None


@contextmanager
def replacing_folder(folder: Path) -> Iterator[Path]:
    """Yield an empty draft folder, which replaces `folder` if the block succeeds. The caller must hold the lock."""
    draft = folder.with_suffix(".draft")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir()
    try:
        yield draft
        shutil.rmtree(folder, ignore_errors=True)
        draft.rename(folder)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
