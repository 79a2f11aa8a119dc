"""The sentences of AISHELL-3 with their pinyin as spoken, from a table of ids, texts, and initials and finals."""

import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from inritsu.storage.encodings import read_lines
from inritsu.text.zh import pinyin


class AishellSentence(NamedTuple):
    id: str
    text: str
    syllables: list[str]

    @property
    def speaker(self) -> str:
        return self.id[:7]


def is_held_out(speaker: str) -> bool:
    """Return whether a speaker of AISHELL-3 or Common Voice is among the fifth that no shipped model learns from."""
    return zlib.crc32(speaker.encode()) % 100 < 20


def read_sentences(path: Path) -> Iterator[AishellSentence]:
    for _, line in read_lines(path, keep_tabs=True):
        name, text, spoken = line.split("\t")
        yield AishellSentence(name, text, [_syllable(*phones.split()) for phones in spoken.split(",")])


def _syllable(initial: str, final: str, erhua: str = "") -> str:
    """Spell a syllable that is given as `d ian3 er5`. The table has `^` for no initial, and `^ e4 er5` for er4."""
    plain = pinyin.spelled(pinyin.from_lexicon([final] if initial == "^" else [initial, final])[0])
    return pinyin.with_erhua(plain) if erhua else plain
