"""What two dictionaries say of Chinese words and characters: CC-CEDICT, which has the neutral tones, and pypinyin's."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pypinyin  # noqa: F401  # whole, before its modules: two threads that start with those can deadlock
from pypinyin.constants import PHRASES_DICT, PINYIN_DICT

from inritsu.storage.models import load_model, save_model
from inritsu.text.zh.pinyin import numbered

SHIPPED = Path(__file__).parent / "shipped"
_KIND, _VERSION = "Mandarin dictionary", 1
_LONGEST_WORD = 6
# Readings that the dictionaries lack: the standard of Taiwan, and the spoken forms of some common words.
ALSO_SAID = {
    "和": "han4", "垃": "le4", "圾": "se4", "括": "gua1", "携": "xi1", "蜗": "gua1", "暂": "zhan4", "液": "yi4",
    "谁": "shei2", "这": "zhei4", "那": "nei4", "哪": "nei3", "熟": "shou2", "血": "xie3",
}  # fmt: skip

Entry = Sequence[Sequence[str]]  # the readings of each character of a word


class ReadingInWord(NamedTuple):
    """What a dictionary's word says of one of its characters."""

    word: str = ""
    readings: Sequence[str] = ()


@dataclass(frozen=True)
class Dictionary:
    words: Mapping[str, str]  # of CC-CEDICT, as in 东西: "dong1 xi1/xi5"
    characters: Mapping[str, Mapping[str, int]]  # the number of words that have each reading of a character

    @staticmethod
    def load(path: Path) -> "Dictionary":
        header, _ = load_model(path, _KIND, _VERSION)
        return Dictionary(header["words"], header["characters"])

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {"words": self.words, "characters": self.characters}, {})

    def entry(self, word: str) -> Entry:
        return [ways.split("/") for ways in self.words.get(word, "").split()]

    def counts(self, character: str) -> dict[str, int]:
        """Return the readings that a character has today, each with the number of words that have it."""
        others = filter(None, [usual_reading(character), ALSO_SAID.get(character)])
        return dict.fromkeys(others, 0) | dict(self.characters.get(character, {}))


@cache
def shipped() -> Dictionary:
    return Dictionary.load(SHIPPED / "dictionary.npz")


def is_known(character: str) -> bool:
    return ord(character) in PINYIN_DICT


@cache
def all_readings(character: str) -> list[str]:
    """Return every reading of a simplified or traditional character, the usual one first. Many are obsolete."""
    return [numbered(marked) for marked in PINYIN_DICT[ord(character)].split(",")]


def usual_reading(character: str) -> str:
    return all_readings(character)[0]


def pypinyin_entry(word: str) -> Entry:
    entry = PHRASES_DICT.get(word, ())
    return [[numbered(marked) for marked in ways] for ways in entry] if len(entry) == len(word) else []


def longest_word(text: str, at: int, entry_of: Callable[[str], Entry]) -> ReadingInWord:
    """Look up text[at] in the longest word of two or more characters that holds it."""
    for size in range(min(_LONGEST_WORD, len(text)), 1, -1):
        for start in range(max(0, at - size + 1), min(at, len(text) - size) + 1):
            if entry := entry_of(word := text[start : start + size]):
                return ReadingInWord(word, entry[at - start])
    return ReadingInWord()


def is_word(text: str) -> bool:
    return text in shipped().words or text in PHRASES_DICT
