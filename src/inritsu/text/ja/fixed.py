"""Readings that are fixed, by ruby or by the user's word list, and the dictionary entries that carry them."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines
from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.draft import Draft, Edit, Ruby
from inritsu.text.ja.openjtalk import Entry
from inritsu.text.ja.rules import characters

_PATHS = 32  # analyses searched for a dictionary entry with the fixed reading
_LISTED = re.compile(r"(.+?)[ ,，]+([ぁ-ゖァ-ヶー][ぁ-ゖァ-ヶー ・]*)")


def read_word_list(path: Path) -> dict[str, str]:
    """Lines of `word reading`, with the reading in kana. Either may have spaces in it, and # starts a comment."""
    readings: dict[str, str] = {}
    for place, line in read_lines(path):
        if line.startswith("#"):
            continue
        if not (entry := _LISTED.fullmatch(characters.plain(re.sub(r"\s+#\s.*", "", line)))):
            raise InputError(f'{place}: cannot read "{line}"; write the word, a space and its reading in kana')
        reading = kana.katakana(re.sub("[ ・]", "", entry[2]))
        if readings.setdefault(entry[1], reading) != reading:
            raise InputError(f'{place}: a second reading for "{entry[1]}"; keep one, and fix exceptions inline')
    return readings


def apply_word_list(draft: Draft, words: Mapping[str, str]) -> None:
    """To whole words, the longest first, unless an inline reading is there."""
    text = draft.text
    if not (present := [word for word in words if word in text]):
        return
    entries, edits = openjtalk.best(text), list[Edit]()
    edges = {edge for entry in entries for edge in entry[:2]} | {m.end() for m in re.finditer("[A-Za-z]+", text)}
    edges -= {match.start() for match in re.finditer("(?<=[A-Za-z])[A-Za-z]|(?<=[0-9])[0-9]", text)}
    present.sort(key=len, reverse=True)
    for start in sorted(edges):
        for word in present:
            stop = start + len(word)
            is_next = not edits or edits[-1].stop <= start
            if is_next and text.startswith(word, start) and stop in edges and draft.is_free(start, stop):
                edits.append(Edit(start, stop, reading=words[word]))
    draft.apply(edits)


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
            counted = _with_number(text, group, rubies)
            result += group if counted else [fixed.fixed() for fixed in _with_reading(text, group, rubies)]
            group = []
    return result


def _with_number(text: str, group: Sequence[Entry], rubies: Sequence[Ruby]) -> bool:
    """Whether this is a counter that the rules for numbers read as its ruby does. They then also give 1本 its ッ."""
    ruby = next(ruby for ruby in rubies if ruby.start < group[0].stop and group[0].start < ruby.stop)
    number = re.search("[0-9]+$", text[: ruby.start])
    if not number or ruby.stop != group[-1].stop or text[ruby.stop : ruby.stop + 1].isdecimal():
        return False
    return openjtalk.spelling(number[0] + text[ruby.start : ruby.stop]).endswith(ruby.reading)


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

    if len(group) == 1 and not group[0].known and group[0].fields[0] == wanted:
        return group  # Open JTalk has a rule for the accent of an unknown loanword

    def analyses() -> Iterator[list[Entry]]:
        yield group
        yield from (path for path, _ in openjtalk.paths(text[start:stop], _PATHS, start))

    for entries in analyses():
        spelled, said = "".join(e.reading for e in entries), "".join(e.pronunciation for e in entries)
        if wanted in (spelled, said) and all(map(plain, entries)):
            return entries
    last = group[-1]
    grammar = last.fields[1:7] if plain(last) and len(group) == 1 else ("名詞", "一般", "*", "*", "*", "*")
    surface, length = openjtalk.widened(text[start:stop]), len(kana.to_morae(wanted))
    lemma = last.fields[7] if len(group) == 1 and last.fields[7] != "*" else surface
    accent = last.fields[10].partition("/")[0] if plain(last) and len(group) == 1 else "0"
    accent = str(min(int(accent), length)) if accent.isdecimal() else "0"
    return [Entry(start, stop, (surface, *grammar, lemma, wanted, wanted, f"{accent}/{length}", "*"))]


def _reading_of(text: str) -> str:
    """Of the part of a word that a ruby leaves uncovered, which is mostly its kana ending."""
    if not text.strip() or kana.is_kana(text):
        return kana.katakana(text.strip())
    return re.sub("[^ァ-ヶー]", "", openjtalk.spelling(text))
