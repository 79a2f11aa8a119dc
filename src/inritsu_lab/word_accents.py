"""A tab-separated table of isolated words and their dictionary accents: id, speaker, word, reading and accent."""

import re
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines

_COLUMNS = ["id", "speaker", "word", "reading", "accent"]


class ListedWord(NamedTuple):
    place: str  # the file and line
    speaker: str
    spelling: str
    reading: str  # in hiragana
    accent: int | None  # None if the dictionary has no accent for it, or several

    @property
    def length(self) -> int:
        """The number of morae in the word."""
        return len(re.findall("[^ゃゅょぁぃぅぇぉ]", self.reading))

    @property
    def nucleus(self) -> int | None:
        """The accent type that is heard in the word alone, where a fall after the last mora sounds flat."""
        return None if self.accent is None or self.length < 2 else self.accent % self.length


def read_words(path: Path) -> dict[str, ListedWord]:
    """Read the table's words, by id."""
    lines = list(read_lines(path))
    if not lines or lines[0][1].split("\t") != _COLUMNS:
        raise InputError(f"{path} must start with the columns {', '.join(_COLUMNS)}, separated by tabs")
    words = {}
    for place, line in lines[1:]:
        fields = line.split("\t")
        if len(fields) not in (4, 5):
            raise InputError(f"{place}: {len(fields)} columns, where the first line has five; correct it")
        name, speaker, spelling, reading = fields[:4]
        accent = "".join(fields[4:])
        words[name] = ListedWord(place, speaker, spelling, reading, int(accent) if accent.isdecimal() else None)
    return words
