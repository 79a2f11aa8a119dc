"""Reading text as people save it, and writing so that no reader sees half a file."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from inritsu.errors import InputError

_PACKAGE = Path(__file__).resolve().parents[1]
# The folder with conf/, local/, steps/ and utils/: inside an installed package, or the top of a checkout.
SHARE = _PACKAGE / "share" if (_PACKAGE / "share").is_dir() else _PACKAGE.parents[1]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_KANA = re.compile("[ぁ-んァ-ン]")
_SPANISH = re.compile("[\t-~áéíóúüñçàèïÁÉÍÓÚÜÑ¿¡«»ºª°€“”‘’–—…\xa0]*")


def read_text(path: Path) -> str:
    """Decode UTF-8, or what a byte-order mark declares, or the one older encoding that gives Japanese or Spanish."""
    raw = path.read_bytes()
    encoding = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), "utf-8")
    if raw.isascii() and b"\x1b$B" in raw:
        encoding = "iso2022_jp"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        legacy = [text for name in ("cp932", "euc_jp") if _KANA.search(text := _decode_or_empty(raw, name))]
        if not legacy and _SPANISH.fullmatch(text := raw.decode("cp1252", errors="replace")):
            legacy = [text]
        if encoding != "utf-8" or len(legacy) != 1:
            line = raw.count(b"\n", 0, error.start) + 1
            raise InputError(f"{path}:{line}: not {encoding} text; save the file as UTF-8") from None
        text = legacy[0]
    if "\0" in text:
        raise InputError(f"{path}: not text, or UTF-16 without a byte-order mark; save the file as UTF-8")
    return text


def _decode_or_empty(raw: bytes, encoding: str) -> str:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return ""


def read_lines(path: Path, composed: bool = True) -> Iterator[tuple[str, str]]:
    """Each non-blank line of a user's file, trimmed and composed (NFC), after its place: ("list.txt:12", line)."""
    text = unicodedata.normalize("NFC", read_text(path)) if composed else read_text(path)
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        if line := line.strip().strip("\ufeff\x1a"):
            yield f"{path}:{number}", line


def printable(text: str) -> str:
    """One line of valid UTF-8, whatever a file's name has brought into the text."""
    return " ".join(text.encode(errors="replace").decode().split())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A temporary name to write to, which becomes `path` if the block ends well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = path.with_name(f".{path.name}.{os.getpid()}.tmp")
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
