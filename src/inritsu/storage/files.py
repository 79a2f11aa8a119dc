"""Where the installation's files are, and writing so that no reader sees half a file."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# The folder with conf/, local/, steps/ and utils/: inside an installed package, or the top of a checkout.
SHARE = PACKAGE / "share" if (PACKAGE / "share").is_dir() else PACKAGE.parents[1]
TEMPORARY = ".*.[0-9]*.tmp"  # matches the names that `replacing` writes to


def cache_folder() -> Path:
    """For what is downloaded and prepared once for all recipes."""
    from platformdirs import user_cache_path

    return Path(os.environ.get("INRITSU_CACHE") or user_cache_path("inritsu", appauthor=False))


def printable(text: str) -> str:
    """One line of valid UTF-8, whatever a file's name has brought into the text."""
    return " ".join(text.encode(errors="replace").decode().split())


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}…"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name to write to, which becomes `path` if the block ends well."""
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
    """A table that is safe to open in a spreadsheet: a cell that would be a formula gets a leading apostrophe."""

    def cell(text: str) -> str:
        text = printable(text)
        return f"'{text}" if text.startswith(("=", "+", "-", "@", '"')) else text

    write_lines(path, ("\t".join(map(cell, row)) for row in [header, *rows]))
