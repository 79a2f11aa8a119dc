"""Modernise the kana spelling of before 1946: なつた, 言はない, でせう.

Each place that may be in the old spelling is respelled, and the dictionary says whether the sentence then makes better
sense. Only a large gain shows that a sentence is old. Once a sentence is known to be old, any gain will do.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, product

from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.draft import HIRAGANA, KANJI, Draft, DraftEdit, Way

_A, _O = "あかがさざただなはばぱまやらわ", "おこごそぞとどのほぼぽもよろお"
_E, _I = "けげせぜてでねへべぺめれ", "きぎしじちじにひびぴみり"
_SMALL = {"や": "ゃ", "ゆ": "ゅ", "よ": "ょ"}
_H_ROW = {"は": "わ", "ひ": "い", "ふ": "う", "へ": "え", "ほ": "お"}


def _table() -> dict[str, list[str]]:
    """Return the modern spellings of each old spelling."""
    pairs = [*_H_ROW.items(), *zip("つツゐゑをぢづ", "っッいえおじず", strict=True)]
    pairs += [
        ("くわ", "か"),
        ("ぐわ", "が"),
        ("くわう", "こう"),
        ("ぐわう", "ごう"),
        ("はう", "おう"),
        ("はふ", "おう"),
    ]
    for u in "うふ":
        pairs += [(a + u, o + "う") for a, o in zip(_A, _O, strict=True)]
        pairs += [(e + u, i + "ょう") for e, i in zip(_E, _I, strict=True)]
        pairs += [(i + u, i + "ゅう") for i in _I]
        pairs += [(f"え{u}", "よう"), (f"ゑ{u}", "よう"), (f"ぢ{u}", "じゅう")]
    for old, new in zip(_I + "ぢ", _I + "じ", strict=True):
        pairs += [(old + large, new + small) for large, small in _SMALL.items()]
        pairs += [(kana.katakana(old + large), kana.katakana(new + small)) for large, small in _SMALL.items()]
        pairs.append((old + "やう", new + "ょう"))
    table: dict[str, list[str]] = {}
    for old, new in dict.fromkeys(pairs):
        table.setdefault(old, []).append(new)
    return table


_MODERN = _table()
_PLACE = re.compile(
    rf"(?=(つ(?=[か-こさ-そた-とぱ-ぽ{KANJI}])|ツ(?=[カ-コサ-ソタ-トパ-ポ])|(?<=[{HIRAGANA}{KANJI}])[はひふへほ]|[ゐゑをぢづ]))"
)
_LONGER = re.compile(f"(?=({'|'.join(sorted((old for old in _MODERN if len(old) > 1), key=len, reverse=True))}))")
_ONLY_OLD = re.compile("[ゐゑ]")
_CONTEXT = 6  # characters each side
_TRIED = 48  # the most spellings that are tried for one stretch
_SURE = 7.0  # nats that a respelling must gain, to show that the sentence is old
_PER_EDIT = 0.5
_OFFERED = 4.0  # nats by which a spelling may fall short of the best

Respelling = tuple[DraftEdit, ...]


def rewrite(draft: Draft) -> None:
    text = draft.text
    stretches = [_gains(text, edits) for edits in _stretches([e for e in _edits(text) if draft.is_free(*e[:2])])]
    is_old = any(gain > _SURE for gains in stretches for gain in gains.values()) or _has_old_word(text)
    needed = 0 if is_old else _SURE
    chosen: list[DraftEdit] = []
    for gains in stretches:
        ways = sorted([Way(0), *(Way(needed - gain, edits) for edits, gain in gains.items() if gain > -_OFFERED)])
        near = [way for way in ways[:3] if way.cost < ways[0].cost + _OFFERED]
        written = Way(min(0, ways[0].cost + _OFFERED))  # the text as written is always offered
        if gains:
            chosen += draft.choose("old kana", next(iter(gains))[0].start, [*near, written])
    draft.apply(chosen)


def modern_spellings(word: str) -> list[str]:
    """Return the possible modern spellings of a word in hiragana, with the most changed first.

    >>> modern_spellings("めまひ")
    ['めまい']
    """
    geminates = [
        DraftEdit(*match.span(), "っ") for match in re.finditer("(?<=.)[くき](?=[かきくけこ])", word)
    ]  # がくかう
    glides = [DraftEdit(*match.span(), "ゆう") for match in re.finditer("い[うふ]", word)]  # いうれい
    found = sorted(_respellings(sorted([*_edits(word), *geminates, *glides])), key=len, reverse=True)
    return list(dict.fromkeys(_applied(word, edits, 0, len(word)) for edits in found))


def is_surely_old(word: str) -> bool:
    """Return whether a single word has a spelling that no modern word has."""
    return re.search("[ゐゑ]|[くぐ]わ[うんいくつ]|[きぎしじちぢにひびみり]やう|^[をぢづ]", word) is not None


def _has_old_word(text: str) -> bool:
    """Return whether the text has an old spelling that the dictionary itself lists, such as ちよつと or 思ひ.

    The letters of such a word differ from its pronunciation.
    """
    entries = openjtalk.best(text) if re.search("[つひふ]", text) else []
    letters = ((letter, entry) for entry in entries for letter in re.findall("[つひふ]", entry.fields[0]))
    return bool(_ONLY_OLD.search(text)) or any(kana.katakana(letter) not in e.pronunciation for letter, e in letters)


def _edits(text: str) -> list[DraftEdit]:
    places = {(match.start(), match[1]) for pattern in (_PLACE, _LONGER) for match in pattern.finditer(text)}
    return sorted(DraftEdit(at, at + len(old), new) for at, old in places for new in _MODERN[old])


def _stretches(edits: Sequence[DraftEdit]) -> list[list[DraftEdit]]:
    """Group nearby edits so that they are tried together: いらつしやい makes no sense until both edits are made."""
    groups: list[list[DraftEdit]] = []
    for edit in edits:
        if groups and edit.start <= max(earlier.stop for earlier in groups[-1]) + 1:
            groups[-1].append(edit)
        else:
            groups.append([edit])
    return groups


def _respellings(edits: Sequence[DraftEdit]) -> Iterator[Respelling]:
    """Yield combinations of edits that do not overlap, the smallest first."""

    def by_size() -> Iterator[Respelling]:
        choices: list[Respelling] = [()]
        while choices := [(*c, e) for c, e in product(choices, edits) if not c or c[-1].stop <= e.start][:_TRIED]:
            yield from choices

    return islice(by_size(), _TRIED)


def _applied(text: str, edits: Respelling, start: int, stop: int) -> str:
    """Return text[start:stop] with the edits applied."""
    parts = []
    for edit in edits:
        parts += [text[start : edit.start], edit.text or ""]
        start = edit.stop
    return "".join(parts) + text[start:stop]


def _gains(text: str, edits: Sequence[DraftEdit]) -> dict[Respelling, float]:
    """Return, for each respelling, by how many nats the dictionary prefers it to the text as written."""
    start, stop = max(0, edits[0].start - _CONTEXT), max(edit.stop for edit in edits) + _CONTEXT
    written = _strangeness(text[start:stop])
    return {
        choice: written - _strangeness(_applied(text, choice, start, stop)) - _PER_EDIT * len(choice)
        for choice in _respellings(edits)
    }


def _strangeness(text: str) -> float:
    """Return Open JTalk's `strangeness`, with a penalty for old forms that it knows but reads letter by letter.

    The dictionary accepts 行かう, ませう and ありがたう, but does not give them their modern sound.
    """
    spoken = "".join(
        entry.pronunciation if entry.fields[6].startswith(("未然形", "連用ゴザイ")) or entry.fields[0] == "う" else " "
        for entry in openjtalk.best(text + "。")
    )
    return openjtalk.strangeness(text) + 2 * _SURE * len(re.findall("[カガサタナバマヤラワセ]ウ(?!\\S)", spoken))
