"""Where the installation's files are, and writing so that no reader sees half a file."""

import hashlib
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# The folder with conf/, local/, steps/ and utils/: inside an installed package, or the top of a checkout.
SHARE = PACKAGE / "share" if (PACKAGE / "share").is_dir() else PACKAGE.parents[1]
TEMPORARY = ".*.[0-9]*.tmp"  # matches the names that `replacing` writes to


def cache_folder() -> Path:
    """Return the folder for what is downloaded and prepared once for all recipes."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("INRITSU_CACHE") or user_cache_path("inritsu", appauthor=False))


def printable(text: str) -> str:
    """Return the text as one line of valid UTF-8, whatever a file's name has brought into it."""
    return " ".join(text.encode(errors="replace").decode().split())


def as_id(name: str) -> str:
    """Make a name safe as an id, which names a file and fills a column between spaces or bars, without quotes."""
    return re.sub(r"^\"|[|\s/\\\x00-\x1f\ud800-\udfff]", "_", unicodedata.normalize("NFC", name))


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}…"


def some(names: Sequence[str]) -> str:
    """List the first few names, for a message.

    >>> some(list("abcdefg"))
    'a, b, c, d, e and 2 more'
    """
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def digest(*parts: object) -> str:
    """Return a short name for these values, which must have a `repr` that is the same in every process."""
    return digest_of_bytes(repr(parts).encode(errors="backslashreplace"))


def digest_of_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def digest_of_file(path: Path) -> str:
    """Return a digest of a file's whole content. Ledgers and corrections store it, so it must never change."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:24]


def file_state(path: Path) -> tuple[int, int] | None:
    """Return a file's size and time, by which to notice that it has been written, or None if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary name to write to, which becomes `path` if the block ends well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    number = int.from_bytes(os.urandom(4))  # not the process id, which jobs on two hosts may share
    temporary = path.with_name(f".{path.name}.{number}.tmp")
    try:
        yield temporary
        temporary.replace(path)
    except OSError as error:  # a failed write does not say of which file
        raise OSError(error.errno, error.strerror, error.filename or str(path)) from None
    finally:
        temporary.unlink(missing_ok=True)


def write_lines(path: Path, lines: Iterable[str]) -> None:
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="\n") as file:
        file.writelines(f"{line}\n" for line in lines)


def write_tsv(path: Path, header: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
    """Write a table that is safe to open in a spreadsheet: a cell that would be a formula gets a leading apostrophe."""

    def cell(text: str) -> str:
        text = printable(text)
        return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text

    write_lines(path, ("\t".join(map(cell, row)) for row in [header, *rows]))
