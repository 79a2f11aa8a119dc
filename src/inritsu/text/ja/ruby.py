"""Readings that the user fixes: inline, as in 魂(たま) or ｜魂《たま》, or in a word list."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines
from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.openjtalk import Entry

_KANJI = "[々〆ヵヶ\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]"
_BASE = f"[0-9０-９]*{_KANJI}+|[A-Za-zＡ-Ｚａ-ｚ0-9０-９]+"
_RUBY = re.compile(f"(?:[|｜]([^|｜《(（]+)|({_BASE}))[《(（]([ぁ-ゖァ-ヶー]+)[》)）]")
_PATHS = 32  # analyses searched for a dictionary entry with the fixed reading


class Ruby(NamedTuple):
    start: int
    stop: int
    reading: str


def strip_ruby(text: str) -> tuple[str, list[Ruby]]:
    """The plain text, and the readings that were written into it.

    >>> strip_ruby("その魂(たま)と｜お父《とう》")
    ('その魂とお父', [Ruby(start=2, stop=3, reading='タマ'), Ruby(start=4, stop=6, reading='トウ')])
    """
    plain, rubies, done = "", [], 0
    for match in _RUBY.finditer(text):
        plain += text[done : match.start()]
        base = match[1] or match[2]
        rubies.append(Ruby(len(plain), len(plain) + len(base), kana.katakana(match[3])))
        plain += base
        done = match.end()
    return plain + text[done:], rubies


def read_word_list(path: Path) -> dict[str, str]:
    """Lines of `word reading`, with the reading in kana."""
    readings: dict[str, str] = {}
    for place, line in read_lines(path):
        if line.startswith("#"):
            continue
        fields = re.split(r"[\s,]+", kana.widen(line))
        if len(fields) != 2 or not kana.is_kana(fields[1]):
            raise InputError(f'{place}: cannot read "{line}"; write the word, a space and its reading in kana')
        if readings.setdefault(fields[0], kana.katakana(fields[1])) != kana.katakana(fields[1]):
            raise InputError(f'{place}: a second reading for "{fields[0]}"; keep one, and fix exceptions inline')
    return readings


def listed_words(text: str, entries: Sequence[Entry], rubies: Sequence[Ruby], words: Mapping[str, str]) -> list[Ruby]:
    """Where the word list applies: to whole words, the longest first, unless an inline reading is there."""
    found: list[Ruby] = []
    longest = max(map(len, words), default=0)
    for i, entry in enumerate(entries):
        for stop in reversed([last.stop for last in entries[i : i + longest]]):
            reading = words.get(text[entry.start : stop])
            if reading and not any(r.start < stop and entry.start < r.stop for r in (*rubies, *found[-1:])):
                found.append(Ruby(entry.start, stop, reading))
    return found


def fix_readings(text: str, entries: Sequence[Entry], rubies: Sequence[Ruby]) -> list[Entry]:
    """Replace the entries that the rubies touch with entries that have those readings."""
    result: list[Entry] = []
    group: list[Entry] = []
    for i, entry in enumerate(entries):
        if not any(ruby.start < entry.stop and entry.start < ruby.stop for ruby in rubies):
            result.append(entry)
            continue
        group.append(entry)
        if i + 1 == len(entries) or not any(r.start < entry.stop and entries[i + 1].start < r.stop for r in rubies):
            result += [fixed.fixed() for fixed in _with_reading(text, group, rubies)]
            group = []
    return result


def _with_reading(text: str, group: list[Entry], rubies: Sequence[Ruby]) -> list[Entry]:
    """Entries for the same text that are read as the user says: the dictionary's if it has any, else a new one."""
    start, stop = group[0].start, group[-1].stop
    wanted, done = "", start
    for ruby in sorted(r for r in rubies if r.start < stop and start < r.stop):
        wanted += _reading_of(text[done : ruby.start]) + ruby.reading
        done = ruby.stop
    wanted += _reading_of(text[done:stop])

    def plain(entry: Entry) -> bool:  # the rules for numbers rewrite and merge what they recognise
        return len(entry.fields) > 10 and entry.fields[2] != "数" and entry.fields[1] != "記号"

    for entries in (group, *(path for path, _ in openjtalk.paths(text[start:stop], _PATHS, start))):
        spelled, said = "".join(e.reading for e in entries), "".join(e.pronunciation for e in entries)
        if wanted in (spelled, said) and all(map(plain, entries)):
            return entries
    last = group[-1]
    grammar = last.fields[1:7] if plain(last) and len(group) == 1 else ("名詞", "一般", "*", "*", "*", "*")
    surface, length = "".join(entry.fields[0] for entry in group), len(kana.to_morae(wanted))
    lemma = last.fields[7] if len(group) == 1 and last.fields[7] != "*" else surface
    accent = last.fields[10].partition("/")[0] if plain(last) and len(group) == 1 else "0"
    accent = str(min(int(accent), length)) if accent.isdecimal() else "0"
    return [Entry(start, stop, (surface, *grammar, lemma, wanted, wanted, f"{accent}/{length}", "*"))]


def _reading_of(text: str) -> str:
    """Of the part of a word that a ruby leaves uncovered, which is mostly its kana ending."""
    if not text.strip() or kana.is_kana(text):
        return kana.katakana(text.strip())
    return "".join(entry.reading for entry in next(openjtalk.paths(text, 1))[0])
