"""The user's words, in three forms: our own lines, Open JTalk's CSV, and VOICEVOX's user dictionary."""

import csv
import json
import re
import unicodedata
import uuid
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines, read_text
from inritsu.text.ja import kana, marks, openjtalk
from inritsu.text.ja.marks import KanaReading
from inritsu.text.ja.rules import characters

NAMES = ("readings.csv", "readings.json", "readings.txt")  # in conf/. A later one overrules an earlier
_LINE = re.compile(rf"(.+?)[ ,，]+({marks.MARKED})")
_COST, _PRONUNCIATION, _ACCENT = 3, 12, 13  # columns of Open JTalk's CSV
# We write each word as a proper noun, with the context and the cost that VOICEVOX gives one by default.
_POS, _CONTEXT, _PRIORITY, _DEFAULT_COST = ("名詞", "固有名詞", "一般", "*"), 1348, 5, 8609
_WIDE = re.compile("[！-～]")


class _ImportedEntry(NamedTuple):
    """An entry of another tool's dictionary, which may have several entries for a word."""

    word: str
    reading: KanaReading
    cost: float


def read_word_list(path: Path) -> dict[str, KanaReading]:
    """Read a word list in any of the three forms, which is recognised by its content."""
    if path.suffix == ".json" or read_text(path).lstrip().startswith("{"):
        return _preferred(list(_voicevox_entries(path)))
    readings: dict[str, KanaReading] = {}
    rows = []
    for place, line in read_lines(path):
        try:
            if line.startswith("#"):
                continue
            if line.count(",") >= _PRONUNCIATION:
                rows.append(_open_jtalk_entry(line))
                continue
            word, reading = _parse_line(line)
            if readings.setdefault(word, reading) != reading:
                raise InputError(f'a second reading for "{word}"; keep one, and fix exceptions inline')
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    return _preferred(rows) | readings


def split_line(line: str) -> tuple[str, str] | None:
    """Split a line `word reading`. Both may have spaces in them, and # starts a comment."""
    entry = _LINE.fullmatch(characters.plain(re.sub(r"\s+#\s.*", "", line)))
    return (entry[1], entry[2]) if entry else None


def _parse_line(line: str) -> tuple[str, KanaReading]:
    if not (entry := split_line(line)):
        raise InputError(f'cannot read "{line}"; write the word, a space and its reading in kana')
    return entry[0], KanaReading.parse(entry[1])


def _open_jtalk_entry(line: str) -> _ImportedEntry:
    """Parse a row of Open JTalk's CSV. A row of several words, with colons between their accents, gives no accent."""
    row = next(csv.reader([line.replace("\0", "")]))
    if len(row) <= _PRONUNCIATION:
        raise InputError(f"a row of Open JTalk's CSV has 15 columns, and this has {len(row)}; complete it")
    accent = re.fullmatch(r"([0-9]+)/[0-9*]+", row[_ACCENT].strip()) if len(row) > _ACCENT else None
    cost = int(row[_COST]) if re.fullmatch("-?[0-9]{1,9}", row[_COST]) else 0
    return _entry(row[0], re.sub(f"[:{kana.DEVOICED}]", "", row[_PRONUNCIATION]), accent[1] if accent else "", cost)


def _voicevox_entries(path: Path) -> Iterator[_ImportedEntry]:
    """Yield the entries of a VOICEVOX dictionary, from its editor (with priorities) or its engine (with costs)."""
    remedy = "export the user dictionary from VOICEVOX again"
    try:
        words = json.loads(read_text(path).strip() or "{}")
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}: not JSON ({error.msg}); {remedy}") from None
    if not isinstance(words, dict):
        raise InputError(f"{path}: not a table of words by their ids; {remedy}")
    for name, word in words.items():
        match word:
            case {"surface": str(surface), "pronunciation": str(said), "accent_type": int(accent)} if accent >= 0:
                try:
                    yield _entry(surface, said, str(accent), _voicevox_cost(word))
                except InputError as error:
                    raise InputError(f"{path}: {error}") from None
            case _:
                raise InputError(f'{path}: "{name}" needs a surface, a pronunciation and an accent_type; {remedy}')


def _voicevox_cost(word: Mapping[str, Any]) -> float:
    match word:
        case {"priority": int(priority)}:
            return -priority
        case {"cost": int(cost)}:
            return cost
    return 0


def _entry(surface: str, pronunciation: str, accent: str, cost: float) -> _ImportedEntry:
    if not (surface.strip() and kana.is_kana(pronunciation)):
        raise InputError(f'"{surface}" is pronounced "{pronunciation}"; give a word, and its pronunciation in katakana')
    return _ImportedEntry(characters.plain(surface.strip()), KanaReading.parse(pronunciation + accent), cost)


def _preferred(entries: list[_ImportedEntry]) -> dict[str, KanaReading]:
    """Return the reading of each word's cheapest entry.

    The other tools make ASCII full-width, so an entry also serves for the same word with narrow signs.
    """
    readings = {}
    for word, reading, _ in sorted(entries, key=lambda entry: entry.cost, reverse=True):
        readings[word] = readings[_WIDE.sub(lambda sign: unicodedata.normalize("NFKC", sign[0]), word)] = reading
    return readings


def open_jtalk_csv(words: Mapping[str, KanaReading]) -> Iterator[str]:
    """Yield the CSV of a user dictionary, for `pyopenjtalk.mecab_dict_index`. Every word must have an accent."""
    for word, (katakana, accent) in words.items():
        surface = openjtalk.widened(word)  # full-width, so that it has no comma or quotation mark of CSV
        fields = [surface, _CONTEXT, _CONTEXT, _DEFAULT_COST, *_POS, "*", "*", surface, katakana, katakana]
        yield ",".join(map(str, [*fields, f"{accent}/{len(kana.to_morae(katakana))}", "*"]))


# VOICEVOX refuses a whole dictionary for one reading with any of these.
_NOT_FOR_VOICEVOX = re.compile("[^ァ-ヶー]|[ァィゥェォャュョヮッ][ァィゥェォャュョヮ]|ッッ|[^クグ]ヮ")


def voicevox_json(words: Mapping[str, KanaReading]) -> str:
    """Return a user dictionary for VOICEVOX. A word's id is stable, so importing again replaces the word."""
    levels = ("part_of_speech", *(f"part_of_speech_detail_{level}" for level in (1, 2, 3)))
    records = {
        str(uuid.uuid5(uuid.NAMESPACE_OID, word)): {
            "surface": openjtalk.widened(word),
            "priority": _PRIORITY,
            "context_id": _CONTEXT,
            **dict(zip(levels, _POS, strict=True)),
            **dict.fromkeys(("inflectional_type", "inflectional_form", "stem", "accent_associative_rule"), "*"),
            **dict.fromkeys(("yomi", "pronunciation"), katakana.translate(str.maketrans("ヵヶ", "カケ"))),
            "accent_type": accent,
        }
        for word, (katakana, accent) in words.items()
        if not _NOT_FOR_VOICEVOX.search(katakana)
    }
    return json.dumps(records, ensure_ascii=False, indent=1)
