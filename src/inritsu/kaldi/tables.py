"""Kaldi's text tables: a key, white space and a value on each line, in C order."""

import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import IO, TypeVar

from inritsu.errors import InputError
from inritsu.storage.files import write_lines

T = TypeVar("T")
_KEY = re.compile(rb"(?:\xef\xbb\xbf)?\s*(\S+)[ \t]*")


class Table(Mapping[str, T]):
    """A table on disk whose values are parsed when asked for, so a job holds only the rows it works on."""

    def __init__(self, path: Path, parse: Callable[[str], T]) -> None:
        self.path, self._parse = path, parse
        self._offsets: dict[str, int] = {}
        if not path.is_file():
            raise InputError(f"{path} is missing; run the stage that writes it first (./run.sh runs them all)")
        with path.open("rb") as file:
            offset = 0
            for number, line in enumerate(file, 1):
                if match := _KEY.match(line):
                    key = match[1].decode(errors="replace")
                    if key in self._offsets:
                        raise InputError(f'{path}:{number}: "{key}" is listed twice; keep one of the lines')
                    self._offsets[key] = offset + match.end()
                offset += len(line)

    def __getitem__(self, key: str) -> T:
        with self.path.open("rb") as file:
            return self._read(file, key)

    def load(self) -> dict[str, T]:
        with self.path.open("rb") as file:
            return {key: self._read(file, key) for key in self}

    def _read(self, file: IO[bytes], key: str) -> T:
        file.seek(self._offsets[key])
        line = file.readline()
        try:
            return self._parse(line.decode().rstrip("\r\n"))
        except InputError as error:
            raise InputError(f"{self.path}: {key}: {error}") from None
        except (ValueError, KeyError, TypeError) as error:
            raise InputError(f"{self.path}: {key} is damaged ({error}); run the stage that wrote it again") from None

    def __contains__(self, key: object) -> bool:
        return key in self._offsets

    def __iter__(self) -> Iterator[str]:
        return iter(self._offsets)

    def __len__(self) -> int:
        return len(self._offsets)


def read_table(path: Path) -> dict[str, str]:
    return Table(path, str.strip).load()


def read_optional_table(path: Path) -> dict[str, str]:
    """Read a table that need not exist."""
    return read_table(path) if path.exists() else {}


def write_table(path: Path, table: Mapping[str, object]) -> None:
    """Write a table in Kaldi's order: code point order, in which Python sorts, is the byte order of UTF-8."""
    write_lines(path, (f"{key} {table[key]}" for key in sorted(table)))
