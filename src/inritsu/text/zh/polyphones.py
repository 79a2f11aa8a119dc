"""The probability of each reading of each character in a sentence, before sandhi.

A log-linear model weighs what the dictionaries say against the neighbouring characters and their parts of speech. A
neutral tone is one more reading. 一, 不 and 个 follow the textbook instead, as the model's training data mostly gives
them their dictionary tones. 一 is yi1 where it keeps its tone, and yi4 where it changes as 不 does.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

from inritsu.storage.models import load_model, save_model
from inritsu.text.zh import dictionary, pinyin
from inritsu.text.zh.dictionary import ReadingInWord, longest_word, pypinyin_entry
from inritsu.utterance import Word

_DIGITS = "零〇一二三四五六七八九"
NUMERALS = f"{_DIGITS}两十百千万亿"
_RANKED = "月号日楼级等线审期班中"  # after 一, these may make it an ordinal
# The least odds of a regional or colloquial reading, which the training data has too seldom.
_ALSO_SAID_ALONE, _ALSO_SAID_IN_A_WORD = 0.3, 0.01
_KIND, _VERSION = "Mandarin polyphone model", 1
_EDGE = "|"  # stands for the character and the part of speech beyond a clause

Features = dict[str, float]


class Character(NamedTuple):
    """A character in its sentence. Erhua's 儿 is not one, as it is no syllable."""

    written: str
    word: Word
    at: int  # its place in the word's simplified form, which is `word.lemma`
    clause: str  # the simplified characters between two marks of punctuation
    in_clause: int
    pos_before: str  # of the word before, and the word after
    pos_after: str

    @property
    def plain(self) -> str:
        return self.word.lemma[self.at]

    def neighbour(self, step: int) -> str:
        return self.clause[self.in_clause + step] if 0 <= self.in_clause + step < len(self.clause) else _EDGE


def characters(words: Sequence[Word]) -> list[Character | None]:
    """Return the character of each syllable, or None for what is not Chinese characters."""
    found: list[Character | None] = []
    for clause in _clauses(words):
        text, offset = "".join(word.lemma or _EDGE for word in clause), 0
        tags = [_EDGE, *(word.pos[0] if word.pos else "x" for word in clause), _EDGE]
        for word, before, after in zip(clause, tags, tags[2:], strict=False):
            at = 0
            for mora in word.morae:
                is_chinese = at < len(word.lemma)
                found.append(
                    Character(word.surface[at], word, at, text, offset + at, before, after) if is_chinese else None
                )
                at += 1 + pinyin.is_erhua(mora.text)
            offset += len(word.lemma or _EDGE)
    return found


def _clauses(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    stops = [i + 1 for i, word in enumerate(words) if word.ends_clause or i == len(words) - 1]
    return (words[start:stop] for start, stop in zip([0, *stops], stops, strict=False))


def candidates(character: Character) -> dict[str, Features]:
    """Return the readings that a character may have, each with the features that speak for or against it."""
    known, plain, lemma = dictionary.shipped(), character.plain, character.word.lemma
    found = {
        "cedict": _in_cedict(character),
        "pypinyin": longest_word(lemma, character.at, pypinyin_entry),
    }
    if not any(one.word for one in found.values()):  # jieba may have cut a word in two
        found["across"] = longest_word(character.clause, character.in_clause, known.entry)
    counts = known.counts(plain)
    readings = [*counts, *(reading for one in found.values() for reading in one.readings)]
    if character.written != plain and dictionary.is_known(character.written):
        readings = _of_traditional(character.written, readings)
    if character.in_clause:
        readings += [f"{reading[:-1]}{pinyin.NEUTRAL}" for reading in readings]
    return {
        reading: _of_dictionaries(character, reading, found, counts) | _of_context(character, reading)
        for reading in dict.fromkeys(readings)
    }


def _of_traditional(written: str, readings: list[str]) -> list[str]:
    """Narrow a simplified character's readings to those of the traditional one: 只 is zhi3 or zhi1, but 隻 is zhi1."""
    own = dictionary.all_readings(written)
    shared = [reading for reading in readings if reading in own]
    return shared if own[0] in shared else [*shared, own[0]]


def _of_dictionaries(
    character: Character, reading: str, found: Mapping[str, ReadingInWord], counts: Mapping[str, int]
) -> Features:
    plain, lemma = character.plain, character.word.lemma
    kind = "neutral" if reading.endswith("5") else "full"
    features = {kind: 1.0}
    for source, (word, readings) in found.items():
        if reading in readings:
            extent = "whole" if word == lemma else "part"
            features[f"{source} {kind}"] = features[f"{source} {kind} {extent} {len(readings) > 1}"] = 1.0
    share = (counts.get(reading, 0) + 0.1) / (sum(counts.values()) + 1)
    is_in_a_word = any(one.word for source, one in found.items() if source != "across")
    features[f"share {kind} {is_in_a_word}"] = math.log(share) / 2
    features[f"usual {kind} {is_in_a_word}"] = float(reading == dictionary.usual_reading(plain))
    return features


def _of_context(character: Character, reading: str) -> Features:
    word, before, after = character.word, character.neighbour(-1), character.neighbour(1)
    is_last = character.at == len(word.lemma) - 1
    place = ("alone" if is_last else "first") if not character.at else ("last" if is_last else "inside")
    pos = word.pos[0] if word.pos else "x"
    left = "numeral" if before in NUMERALS else pos if character.at else character.pos_before
    right = "numeral" if after in NUMERALS else character.pos_after if is_last else pos
    own = [
        "", place, f"{place} {pos}", f"after {before}", f"before {after}", f"after {left[0:2]}", f"before {right[0:2]}",
        f"{place} after {left[0]}", f"{place} before {right[0]}", f"in {word.lemma}", f"between {before == after}",
    ]  # fmt: skip
    names = [f"{character.plain} {reading} {context}" for context in own]
    if reading.endswith("5"):
        names += [f"neutral {place}", f"neutral {place} {pos}", f"neutral doubled {before == character.plain} {pos[0]}"]
    return dict.fromkeys(names, 1.0)


def by_textbook(character: Character) -> dict[str, float]:
    """Return the probabilities of the readings of 一, 不 and the measure word 个, or none for any other character."""
    before, after, lemma = character.neighbour(-1), character.neighbour(1), character.word.lemma
    is_infix = before == after != _EDGE and before not in NUMERALS  # as in 看一看 and 好不好
    is_listed_neutral = f"{dictionary.usual_reading(character.plain)[:-1]}5" in _in_cedict(character).readings
    if character.plain == "不":
        return {"bu5": 0.6, "bu4": 0.4} if is_infix or is_listed_neutral else {"bu4": 0.99, "bu5": 0.01}
    if character.plain == "个":
        is_measure = character.in_clause and (character.at or len(lemma) == 1 or before in NUMERALS)
        return {"ge5": 0.85, "ge4": 0.15} if is_measure else {"ge4": 0.9, "ge5": 0.1}
    if character.plain != "一":
        return {}
    counts_on = after in "百千万亿" and before not in "第十"
    ends_word = len(lemma) > 1 and character.at == len(lemma) - 1 and before not in "这那哪每某另上下前后同有是了又"
    if is_infix:
        return {"yi5": 0.5, "yi4": 0.49, "yi1": 0.01}
    if after in f"{_EDGE}{_DIGITS}十" or ends_word or (before in f"第初{NUMERALS}" and not counts_on):
        return {"yi1": 0.95, "yi4": 0.05}
    return {"yi1": 0.6, "yi4": 0.4} if after in _RANKED else {"yi4": 0.96, "yi1": 0.035, "yi5": 0.005}


def _in_cedict(character: Character) -> ReadingInWord:
    return longest_word(character.word.lemma, character.at, dictionary.shipped().entry)


@dataclass(frozen=True)
class PolyphoneModel:
    weights: Mapping[str, float]

    @staticmethod
    def load(path: Path) -> "PolyphoneModel":
        return PolyphoneModel(load_model(path, _KIND, _VERSION)[0]["weights"])

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {"weights": self.weights}, {})

    def probabilities(self, character: Character) -> dict[str, float]:
        """Return the probability of each reading, the likeliest first."""
        if ruled := by_textbook(character):
            return ruled
        odds = {
            reading: math.exp(sum(self.weights.get(name, 0.0) * value for name, value in features.items()))
            for reading, features in candidates(character).items()
        }
        if (other := dictionary.ALSO_SAID.get(character.plain, "")) in odds:
            least = _ALSO_SAID_ALONE if len(character.word.lemma) == 1 else _ALSO_SAID_IN_A_WORD
            odds[other] = max(odds[other], least * max(odds.values()))
        total = sum(odds.values())
        return {reading: odds[reading] / total for reading in sorted(odds, key=lambda reading: -odds[reading])}


@cache
def shipped() -> PolyphoneModel:
    return PolyphoneModel.load(dictionary.SHIPPED / "polyphones.npz")
