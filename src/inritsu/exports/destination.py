"""The folder of an export, which is replaced as a whole or not at all, and only if all in it is an earlier export's."""

import fcntl
import json
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from inritsu.errors import InputError
from inritsu.exports import mend_paths
from inritsu.storage.files import digest_of_bytes, some, write_lines

MANIFEST = ".inritsu-export.json"  # has a digest of every file that the export wrote
_VERSION = 1
_LITTER = (".DS_Store", "Thumbs.db")  # what a look into a folder leaves there


def require_replaceable(folder: Path) -> None:
    """Raise an error unless the folder is absent, empty, or an export as it was written."""
    if not folder.exists():
        return
    if not folder.is_dir():
        raise InputError(f"{folder} is a file; name a new or empty folder")
    if folder.is_mount():
        raise InputError(f"{folder} is a mount point, which cannot be replaced; name a new folder inside it")
    written = _read_manifest(folder)
    if others := [name for name in _files(folder) if name not in written]:
        raise InputError(f"{folder} holds files that no export wrote ({some(others)}); name a new or empty folder")
    if edited := [name for name in _files(folder) if _digest(folder / name) != written[name]]:
        raise InputError(f"{folder} holds files that were changed after the export ({some(edited)}); name a new folder")


@contextmanager
def drafting(folder: Path) -> Iterator[Path]:
    """Yield an empty folder to write into, which takes the place of `folder` if the block ends well."""
    work = folder.with_name(f".{folder.name}.inritsu-draft")
    new, old = work / "new", work / "old"
    with _own(work, folder):
        if old.exists() and not folder.exists():  # an export was killed between the two renamings below
            old.rename(folder)
        try:
            for path in (new, old):
                shutil.rmtree(path, ignore_errors=True)
            new.mkdir()
            yield new
            files = {name: _digest(new / name) for name in _files(new)}
            write_lines(new / MANIFEST, [json.dumps({"version": _VERSION, "files": files}, indent=1)])
            require_replaceable(folder)
            if folder.exists():
                shutil.copymode(folder, new)
                folder.rename(old)
            new.rename(folder)
        finally:
            if old.exists() and not folder.exists():
                old.rename(folder)
            shutil.rmtree(work, ignore_errors=True)


@contextmanager
def _own(work: Path, folder: Path) -> Iterator[None]:
    """Make and lock the folder for the draft, so that what a killed export left can be told from a live draft."""
    work.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(work, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another export is writing {folder}; wait for it to end") from None
        except OSError:  # some network file systems have no locks
            pass
        yield
    finally:
        os.close(descriptor)


def _read_manifest(folder: Path) -> dict[str, str]:
    try:
        stored = json.loads((folder / MANIFEST).read_bytes())
        if stored["version"] > _VERSION:
            raise InputError(f"{folder} was exported by a newer inritsu; upgrade, or name a new folder")
        return dict(stored["files"])
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return {}


def _files(folder: Path) -> list[str]:
    paths = (path for path in folder.rglob("*") if path.is_symlink() or not path.is_dir())
    return sorted(path.relative_to(folder).as_posix() for path in paths if path.name not in (MANIFEST, *_LITTER))


def _digest(path: Path) -> str:
    """Return a digest of a file. That of a list stays the same when its paths are mended after a move."""
    if path.is_symlink():
        return ""
    content = path.read_bytes()
    return digest_of_bytes(mend_paths.pointed_at(content, "") if any(map(path.match, mend_paths.LISTS)) else content)
