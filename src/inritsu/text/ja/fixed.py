"""Apply the readings and accents that the user fixed, by ruby or in the word list, to the dictionary's entries."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from inritsu.text.ja import kana, openjtalk, sandhi
from inritsu.text.ja.compounds import affixes
from inritsu.text.ja.draft import Draft, DraftEdit, GivenAccent, Ruby
from inritsu.text.ja.marks import KanaReading
from inritsu.text.ja.openjtalk import MecabEntry
from inritsu.utterance import Word

_PATHS = 32  # analyses searched for a dictionary entry with the fixed reading
_NOUN = ("名詞", "一般", "*", "*", "*", "*")


def apply_word_list(draft: Draft, words: Mapping[str, KanaReading]) -> None:
    """Fix the readings of the listed words, the longest first. Only whole words without ruby are matched."""
    text = draft.text
    if not (present := [word for word in words if word in text]):
        return
    entries, edits = openjtalk.best(text), list[DraftEdit]()
    edges = {edge for entry in entries for edge in entry[:2]} | {m.end() for m in re.finditer("[A-Za-z]+", text)}
    edges -= {match.start() for match in re.finditer("(?<=[A-Za-z])[A-Za-z]|(?<=[0-9])[0-9]", text)}
    inside = {entries[i][:2] for i in affixes([entry.fields[1:3] for entry in entries], _touching(entries))}
    present.sort(key=len, reverse=True)
    for start in sorted(edges):
        for word in present:
            stop = start + len(word)
            is_next = not edits or edits[-1].stop <= start
            is_whole = stop in edges and (start, stop) not in inside
            if is_next and text.startswith(word, start) and is_whole and draft.is_free(start, stop):
                reading, accent = words[word]
                given = None if accent is None else GivenAccent(accent, "list")
                edits.append(DraftEdit(start, stop, reading=reading, accent=given))
    draft.apply(edits)


def _touching(entries: Sequence[MecabEntry]) -> list[bool]:
    return [one.stop == following.start for one, following in pairwise(entries)]


def fix_readings(text: str, entries: Sequence[MecabEntry], rubies: Sequence[Ruby]) -> list[MecabEntry]:
    """Replace the entries that the rubies touch with entries that have those readings."""
    result: list[MecabEntry] = []
    group: list[MecabEntry] = []
    for i, entry in enumerate(entries):
        if not any(ruby.start < entry.stop and entry.start < ruby.stop for ruby in rubies):
            result.append(entry)
            continue
        group.append(entry)
        if i + 1 == len(entries) or not any(r.start < entry.stop and entries[i + 1].start < r.stop for r in rubies):
            result += group if _with_number(text, group, rubies) else _fixed(text, group, rubies)
            group = []
    return result


def fix_accents(
    text: str, words: Sequence[Word], spans: Sequence[tuple[int, int]], rubies: Sequence[Ruby]
) -> list[Word]:
    """Give each ruby's accent to the word that holds it. `spans` are the words' places in the text."""
    accents = {}
    for ruby in rubies:
        index = next((i for i, (start, stop) in enumerate(spans) if start <= ruby.start < stop), None)
        if ruby.accent and index is not None:
            before = len(kana.to_morae(_reading_of(text[spans[index][0] : ruby.start])))
            nucleus = min(before + ruby.accent.type, len(words[index].morae)) if ruby.accent.type else 0
            accents[index] = ruby.accent._replace(type=nucleus)
    return sandhi.reaccented(words, accents)


def _fixed(text: str, group: list[MecabEntry], rubies: Sequence[Ruby]) -> list[MecabEntry]:
    """Return the entries with their reading fixed. A stretch that was given an accent becomes a single word."""
    entries = _with_reading(text, group, rubies)
    start, stop = group[0].start, group[-1].stop
    has_accent = any(ruby.accent and start <= ruby.start < stop for ruby in rubies)
    if has_accent and (len(entries) > 1 or not entries[0].known or ":" in entries[0].fields[9]):
        surface, said = openjtalk.widened(text[start:stop]), "".join(entry.pronunciation for entry in entries)
        entries = [
            MecabEntry(start, stop, (surface, *_NOUN, surface, said, said, f"0/{len(kana.to_morae(said))}", "*"))
        ]
    return [entry.fixed() for entry in entries]


def _with_number(text: str, group: Sequence[MecabEntry], rubies: Sequence[Ruby]) -> bool:
    """Return whether the ruby is on a counter that Open JTalk's rules for numbers already read that way.

    Such a counter is left to those rules, which also give 1本 its ッ.
    """
    ruby = next(ruby for ruby in rubies if ruby.start < group[0].stop and group[0].start < ruby.stop)
    number = re.search("[0-9]+$", text[: ruby.start])
    if not number or ruby.stop != group[-1].stop or text[ruby.stop : ruby.stop + 1].isdecimal():
        return False
    return openjtalk.spelling(number[0] + text[ruby.start : ruby.stop]).endswith(ruby.reading)


def _with_reading(text: str, group: list[MecabEntry], rubies: Sequence[Ruby]) -> list[MecabEntry]:
    """Return entries that read the same text as the user says: the dictionary's if it has any, or else a new one."""
    start, stop = group[0].start, group[-1].stop
    wanted, done = "", start
    for ruby in sorted(r for r in rubies if r.start < stop and start < r.stop):
        wanted += _reading_of(text[done : ruby.start]) + ruby.reading
        done = ruby.stop
    wanted += _reading_of(text[done:stop])

    def plain(entry: MecabEntry) -> bool:  # the rules for numbers rewrite and merge what they recognise
        return len(entry.fields) > 10 and entry.fields[2] != "数" and entry.fields[1] != "記号"

    if len(group) == 1 and not group[0].known and group[0].fields[0] == wanted:
        return group  # Open JTalk has a rule for the accent of an unknown loanword

    def analyses() -> Iterator[list[MecabEntry]]:
        yield group
        yield from (path for path, _ in openjtalk.paths(text[start:stop], _PATHS, start))

    for entries in analyses():
        spelled, said = "".join(e.reading for e in entries), "".join(e.pronunciation for e in entries)
        if wanted in (spelled, said) and all(map(plain, entries)):
            return entries
    last = group[-1]
    grammar = last.fields[1:7] if plain(last) and len(group) == 1 else _NOUN
    surface, length = openjtalk.widened(text[start:stop]), len(kana.to_morae(wanted))
    lemma = last.fields[7] if len(group) == 1 and last.fields[7] != "*" else surface
    accent = last.fields[10].partition("/")[0] if plain(last) and len(group) == 1 else "0"
    accent = str(min(int(accent), length)) if accent.isdecimal() else "0"
    return [MecabEntry(start, stop, (surface, *grammar, lemma, wanted, wanted, f"{accent}/{length}", "*"))]


def _reading_of(text: str) -> str:
    """Return the reading of the part of a word that a ruby leaves uncovered, which is mostly its kana ending."""
    if not text.strip() or kana.is_kana(text):
        return kana.katakana(text.strip())
    return re.sub("[^ァ-ヶー]", "", openjtalk.spelling(text))
