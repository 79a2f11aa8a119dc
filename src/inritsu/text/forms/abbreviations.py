"""Abbreviations, initials, Roman numerals and symbols."""

import re
import unicodedata
from collections.abc import Callable
from functools import partial

from inritsu.text.forms.grammar import LETTER, POINT, Rule, RuleMatch
from inritsu.text.forms.ways import Spellings, Ways, fill, pool
from inritsu.text.forms.wording import Wording
from inritsu.text.roman import from_roman

ROMAN = "(?:[IVXLCDM]{1,15}|[ivxl]{1,9}|[Ⅰ-ⅿ]{1,4})"
TITLE_POINT = r"(?:\.(?= ?\w|,))?"  # a title's full stop, unless the text ends there
_CAPITAL = "[A-ZÀ-Þ]"


def rules(wording: Wording) -> list[Rule]:
    return [
        Rule(rf"{wording.titles.pattern}{TITLE_POINT}", partial(_title, wording)),
        Rule(wording.abbreviations.pattern + POINT, _from(wording.abbreviations)),
        Rule(rf"{wording.before_numbers.pattern}\.(?= ?(?:\d|[IVX]+\b))", _from(wording.before_numbers, True)),
        Rule(
            rf"(?=v|(?!V\.){_CAPITAL}){wording.before_names.pattern}\.(?= ?{_CAPITAL})",
            _from(wording.before_names, True),
        ),
        Rule(rf"{wording.pointed.pattern}(?=\.(?!\.)){POINT}", _from(wording.pointed, True)),
        Rule(rf"(?P<a>{ROMAN})[-–](?P<b>{ROMAN})", partial(_roman_range, wording)),
        Rule(f"{ROMAN}(?!'(?!s\\b){LETTER}|-{LETTER}{{3}})", partial(_roman, wording)),
        Rule(rf"(?<!\.)(?:{LETTER}\.){{1,8}}{LETTER}{POINT}", partial(_initials, wording)),
        Rule(wording.symbols.pattern, lambda span: wording.symbols[span[0]]),
    ]


def _from(table: Spellings, may_be_a_word: bool = False) -> Callable[[RuleMatch], Ways]:
    """Return a rule's function that looks its span up. The abbreviation may also be said as it is written."""

    def ways(span: RuleMatch) -> Ways:
        written = span[0].rstrip(".")
        return pool(table[written], [written] if may_be_a_word and written.isalpha() else [])

    return ways


def _title(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say a title. In capitals and with no full stop, it is likelier to be initials: MS, PP."""
    ways = wording.titles[span[0]]
    return pool(wording.letters(span[0]), ways) if span[0].isupper() and span[0].isalpha() else ways


def _roman(wording: Wording, span: RuleMatch) -> Ways:
    value = from_roman(unicodedata.normalize("NFKC", span[0]).upper())
    return wording.roman(span, value) if value else []


def _roman_range(wording: Wording, span: RuleMatch) -> Ways:
    first, last = (from_roman(unicodedata.normalize("NFKC", span[end]).upper()) for end in "ab")
    if not 0 < first < last or re.search("[CDM]", span[0]):
        return []
    return fill(wording.ranges, a=wording.amount(str(first))[:1], b=wording.amount(str(last))[:1])


def _initials(wording: Wording, span: RuleMatch) -> Ways:
    return wording.letters(span[0].replace(".", ""))
