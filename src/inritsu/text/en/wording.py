"""How English says written forms. A capital by itself in a way is the name of a letter."""

import re

from inritsu.text.en import numbers, words
from inritsu.text.en.dictionary import fold, look_up
from inritsu.text.forms.abbreviations import ROMAN, TITLE_POINT
from inritsu.text.forms.calendar import full_name
from inritsu.text.forms.grammar import LETTER, POINT, Rule, RuleMatch
from inritsu.text.forms.quantities import count
from inritsu.text.forms.ways import Ways, combine, fill, pool
from inritsu.text.forms.wording import Wording
from inritsu.text.roman import from_roman

_FEET, _INCHES = "['′]", "(?:[\"″”]|'')"


class EnglishWording(Wording):
    number = numbers.NUMBER
    ordinal_ending = "(?i:st|nd|rd|th)"
    singular_after = ("a", "an")
    plural_before = ("a", "an", "the", "for", "to", "of", "in", "on", "at", "from", "with", "per", "each", "is", "was")
    also_words = ("a", "st", "in", "ha", "ma", "gal", "mo", "cal", "ad", "yo")
    units, currencies, hundredths, scales = words.UNITS, words.CURRENCIES, words.HUNDREDTHS, words.SCALES
    signs, symbols, address_symbols, named_powers = words.SIGNS, words.SYMBOLS, words.ADDRESS_SYMBOLS, words.POWERS
    titles, abbreviations, pointed = words.TITLES, words.ABBREVIATIONS, words.POINTED
    before_names, before_numbers = words.BEFORE_NAMES, words.BEFORE_NUMBERS
    months, weekdays = words.MONTHS, words.WEEKDAYS
    before_times = ("at", "until", "till", "by", "from", "to", "before", "after", "around")

    per = ("per", "a", "an")
    by = ("by", "times", "X")
    before_last = ("and", "")
    point = ("point", "dot")
    ranges = ("{a} to {b}", "{a} {b}", "{a} through {b}", "{a} and {b}", "{a} minus {b}", "{a} or {b}", "{a} till {b}")
    ratios = ("{a} to {b}", "{a} {b}", "{a} verse {b}", "{a} in {b}")
    slashes = ("{a} {b}", "{a} out of {b}", "{a} over {b}", "{a} slash {b}", "{a} to {b}", "{a} of {b}")
    prices = (
        "{whole} {unit} and {cents} {cent}", "{whole} {unit} {cents}", "{whole} {cents}",
        "{whole} {unit} {cents} {cent}", "{decimal} {unit}",
    )  # fmt: skip
    dates = (
        "{month} {day} {year}",
        "the {day} of {month} {year}",
        "{month} the {day} {year}",
        "{day} of {month} {year}",
    )
    days = ("{month} {day}", "the {day} of {month}")
    months_of_years = ("{month} {year}", "{month} of {year}")
    powers = ("to the power of {n}", "to the {n}")

    def amount(self, number: str, noun: str = "") -> Ways:
        ways = numbers.quantity(number)
        return pool(ways, ["a"] if number == "1" and noun else numbers.bare(number) if noun else [])

    def bare(self, span: RuleMatch) -> Ways:
        ways = numbers.bare(span[0])
        is_in_a_code = re.search(r"\d $", span.before) or re.match(r" \d", span.after)
        return pool(self._day_of_month(span, span[0]), ways, self.digits(span[0]) if is_in_a_code else [])

    def digits(self, text: str) -> Ways:
        return numbers.digits(text)

    def fraction(self, numerator: int, denominator: int, whole: str = "") -> Ways:
        ways = numbers.fraction(numerator, denominator)
        if whole:
            return combine(numbers.cardinal(int(whole)), ["and"], sorted(ways, key=lambda way: way[:2] != "a "))
        return pool(ways, combine(ways, ["of a", "a"]))

    def clock(self, hour: int, minute: int) -> Ways:
        return numbers.clock(hour, minute)

    def day(self, number: int) -> Ways:
        return numbers.ordinal(number)[:1]

    def year(self, digits: str) -> Ways:
        return numbers.bare(digits)[:3]

    def roman(self, span: RuleMatch, value: int) -> Ways:
        written, cardinal, ordinal = span[0], numbers.cardinal(value)[0], numbers.ordinal(value)[0]
        as_written = self.letters(written)[:1] if written.isascii() else []
        if {span.previous.lower(), span.previous.lower().removesuffix("s")} & words.NUMBERED:
            if written in ("I", "i") and not (span.previous.istitle() and span.before.endswith(f"{span.previous} ")):
                return ["I", cardinal]
            return pool(as_written, [cardinal]) if written in "CDLM" else pool([cardinal, f"the {ordinal}"], as_written)
        after_name = span.previous.istitle() and span.before.endswith(f"{span.previous} ")
        if span.before.endswith("(") and span.after.startswith(")") and value < 40:
            return pool([cardinal], as_written)
        if written.islower():
            is_numeral = len(written) > 1 and "l" not in written and not look_up(written)
            return [cardinal, f"the {ordinal}"] if is_numeral or written in ("ii", "iv") else []
        if len(written) == 1 and written.isascii():
            return [written, f"the {ordinal}", *([cardinal] if value > 1 else [])] if after_name and value <= 10 else []
        if re.search("[LCDM]", written) and (len(written) < 4 or look_up(written.lower())):
            return [] if look_up(written.lower()) or not after_name else pool(as_written, [cardinal])
        ways = [f"the {ordinal}", cardinal] if after_name else [cardinal, f"the {ordinal}", ordinal]
        return pool(ways, as_written, numbers.bare(str(value))[:1])

    def letters(self, text: str) -> Ways:
        return [" ".join(fold(text).upper())]

    def own_rules(self) -> list[Rule]:
        return [
            Rule(rf"(?P<number>\d{{1,3}}(?:,\d{{3}}){{1,3}}|\d{{1,12}}){self.ordinal_ending}", self._ordinal),
            Rule(rf"(?P<a>\d\d?){self.ordinal_ending}? ?[-–] ?(?P<b>\d\d?){self.ordinal_ending}?", self._days),
            Rule(rf"(?P<number>{ROMAN})(?<![ivxl])(?:th|nd|rd)", _roman_ordinal),
            Rule(rf"(?P<number>\d{{1,3}}0|(?<={LETTER})\d{{1,3}})'?s", _plural),
            Rule(rf"(?P<feet>\d\d?){_FEET} ?(?P<inches>\d\d?(?:\.\d)?){_INCHES}?", self._height),
            Rule(rf"(?<=\d)(?:{_FEET}|{_INCHES})(?= ?[a-z])(?!s\b)", _feet_or_inches),
            Rule(r"(?P<shillings>\d{1,3})s\.? (?P<pence>\d\d?)d", self._shillings),
            Rule(f"(?i:st|dr){TITLE_POINT}", _street),
            Rule(r"[A-HJ-Z]\.(?= [A-Z])", _initial),
            Rule(rf"(?<=\d(?:st|nd|rd|th)[ -])c(?:ent)?(?=\.){POINT}", lambda _: ["century", "centuries"]),
            Rule(r"(?<=\d)[eE]\+?(?P<n>-?\d\d?)(?!\w)", self._exponent),
            Rule(r"[vV](?=\d+\.\d)", lambda _: ["version", "V", ""]),
            Rule(r"(?<=\b[A-G])[#♯]", lambda _: ["sharp"]),
            Rule(r"(?<= )[<>](?= )", lambda span: fill(self.signs[span[0]], n=[""])),
            Rule(rf"(?P<first>{LETTER}+)- (?P<second>[a-z]+(?:'[a-z]+)?)", _broken_word),
        ]

    def _day_of_month(self, span: RuleMatch, digits: str) -> Ways:
        if not (digits.isdecimal() and len(digits) < 3 and 0 < int(digits) < 32):
            return []
        ordinal = self.day(int(digits))[0]
        if _is_month(span.previous):
            return [ordinal, f"the {ordinal}"]
        if _is_month(span.following):
            return [f"the {ordinal} of", f"{ordinal} of", ordinal][span.previous.lower() == "the" :]
        return []

    def _days(self, span: RuleMatch) -> Ways:
        """Return the ways to say a range of days before the name of their month, where only the last day takes of."""
        if not _is_month(span.following):
            return []
        first, last = (combine(["the", ""], self.day(int(span[end]))) for end in "ab")
        return combine(fill(self.ranges[:1], a=first, b=last), ["of", ""])

    def _ordinal(self, span: RuleMatch) -> Ways:
        ways = numbers.ordinal(int(span["number"].replace(",", "")))
        return pool(self._day_of_month(span, span["number"]), ways, combine(["the"], ways[:1]))

    def _exponent(self, span: RuleMatch) -> Ways:
        powers = pool(span.read(span["n"])[:1], numbers.ordinal(int(span["n"]))[:1] if span["n"].isdecimal() else [])
        return pool(combine(["times ten"], fill(self.powers, n=powers)), combine(["E"], powers[:1]))

    def _height(self, span: RuleMatch) -> Ways:
        feet, inches = self.amount(span["feet"])[:1], self.amount(span["inches"])[:1]
        return combine(feet, ["foot", "feet", ""], inches, ["", "inch" if span["inches"] == "1" else "inches"])

    def _shillings(self, span: RuleMatch) -> Ways:
        shillings, pence = (
            count(self, span["shillings"], ["shilling(s)"])[:1],
            count(self, span["pence"], ["pen(ny/ce)"]),
        )
        return pool(
            combine(shillings, ["and", ""], pence[:1]),
            combine(span.read(span["shillings"])[:1], ["and"], span.read(span["pence"])[:1]),
        )


def _is_month(word: str) -> bool:
    return word[:1].isupper() and bool(full_name(words.MONTHS, word))


def _roman_ordinal(span: RuleMatch) -> Ways:
    value = from_roman(span["number"])
    return pool(ordinal := numbers.ordinal(value), combine(["the"], ordinal)) if 1 < value < 50 else []


def _plural(span: RuleMatch) -> Ways:
    return [numbers.plural(way) for way in numbers.bare(span["number"])[:2]]


def _feet_or_inches(span: RuleMatch) -> Ways:
    """Return the ways to say a quotation mark after a number, unless the mark closes a quotation."""
    if re.search(r"(?<!\w)[\"“']", span.before):
        return []
    return ["feet", "foot", ""] if re.fullmatch(_FEET, span[0]) else ["inches", "inch", ""]


def _street(span: RuleMatch) -> Ways:
    """Return street or drive first where St or Dr ends a name, rather than starts one."""
    ends_name = span.previous and not span.previous.islower() and not span.following[:1].isupper()
    return words.TITLES[span[0]][::-1] if ends_name else []


def _initial(span: RuleMatch) -> Ways:
    is_numeral = span[0] in ("V.", "X.") and span.previous.istitle()
    return [] if is_numeral else [span[0][0]]


def _broken_word(span: RuleMatch) -> Ways:
    """Return the ways to say a word that was broken at a line's end. Pre- and post-war has no such word."""
    first, second = span["first"], span["second"]
    is_whole, *are_parts = (bool(look_up(fold(word).lower())) for word in (first + second, first, second))
    if is_whole and second not in ("and", "or", "to"):
        return [first + second, f"{first} {second}"] if all(are_parts) else [first + second]
    return [] if are_parts[1] else [first + second, f"{first} {second}"]
