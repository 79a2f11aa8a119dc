"""How English tokens are read aloud: numbers, dates, money, abbreviations and symbols become words.

A reading is a string of words, in which a capital on its own is the name of a letter.
"""

import re
import unicodedata
from collections.abc import Callable

from inritsu.text.en import numbers, words
from inritsu.text.en.numbers import NUMBER, combine
from inritsu.text.roman import from_roman
from inritsu.text.written import Token

MAX_READINGS = 8
_MAX_PARTS = 4  # only this many parts of a token have their readings combined in every way
_CURRENCY = f"[{''.join(words.CURRENCIES)}]"
_SCALE = "thousand|million|billion|trillion"
PHRASE = re.compile(rf"{_CURRENCY} ?(?:{NUMBER})( (?:{_SCALE}))?|\d+ [1-9]/[2-9]")  # $5 million, 2 1/2
_LETTERS = str.maketrans({"’": "'", "‘": "'", "ʼ": "'", "æ": "ae", "œ": "oe", "ø": "o", "ß": "ss", "ł": "l", "⁄": "/"})
_Rule = Callable[[re.Match[str]], list[str]]
_RULES: list[tuple[re.Pattern[str], _Rule]] = []


def fold(text: str) -> str:
    """Remove accents, and replace digits, letters and apostrophes with their plain forms."""
    apart = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
    plain = "".join(c if c in "²³" else unicodedata.normalize("NFKD", c) for c in apart).translate(_LETTERS)
    return "".join(str(int(c)) if c.isdecimal() else c for c in plain if unicodedata.category(c) not in ("Mn", "Cf"))


def read(token: Token, before: Token | None, after: Token | None) -> tuple[Token, list[str]]:
    """Return the token and its readings.

    The token takes in the full stop of an abbreviation, unless the full stop also ends the sentence.
    """
    written, has_point = fold(token.written), token.punctuation.startswith(".") and ".." not in token.punctuation
    name, following = written.lower(), after.written if after else ""
    previous = fold(before.written) if before and before.punctuation in ("", ".") else ""
    before_name = following[:1].isupper()
    goes_on = bool(following) and not before_name
    unit = _unit(previous, name) if re.fullmatch(NUMBER, previous) and before and not before.punctuation else []
    if unit:
        ways = unit
    elif name in words.TITLES and not (written.isupper() and not has_point and name in ("ms", "ft", "mt", "pp")):
        ends_name = name in ("st", "dr") and previous[:1].isalnum() and not previous.islower() and not before_name
        ways, goes_on = words.TITLES[name][:: -1 if ends_name else 1], bool(following)
    elif has_point and name in words.POINTED_TITLES and before_name and written != "V":
        ways, goes_on = [*words.POINTED_TITLES[name], name], True
    elif has_point and name in words.BEFORE_NUMBERS and following[:1].isdecimal():
        ways = [*words.BEFORE_NUMBERS[name], name]
    elif name in words.ABBREVIATIONS or (has_point and name in words.POINTED):
        ways = words.ABBREVIATIONS.get(name) or words.POINTED[name]
    elif re.fullmatch(r"([a-z]\.)+[a-z]", name):
        ways = [" ".join(name.upper().split("."))]
    elif has_point and re.fullmatch("[A-HJ-Z]", written) and before_name and not _is_roman(written, previous):
        ways, goes_on = [written], True
    else:
        ways, goes_on = _in_context(written, previous, following) or readings(written), False
    if re.match(_CURRENCY, written) and previous.lower() in ("a", "an", "the", "this", "that") and following:
        ways.insert(0 if previous.lower() in ("a", "an") else 1, ways[0].removesuffix("s"))  # a $5 bill
    if has_point and goes_on:
        token = token._replace(written=f"{token.written}.", punctuation=token.punctuation[1:])
    return token, list(dict.fromkeys(ways))[:MAX_READINGS]


def _is_roman(written: str, previous: str) -> bool:
    return set(written) <= set("IVX") and previous.istitle() and from_roman(written) > 0


def _is_month(word: str) -> bool:
    return len(word) > 2 and word[0].isupper() and any(month.startswith(word.lower()) for month in words.MONTHS)


def _in_context(written: str, previous: str, following: str) -> list[str]:
    """Return the readings of a day of the month, a time or a Roman numeral, which only its neighbours reveal."""
    if (day := re.fullmatch(r"([0-3]?\d)(st|nd|rd|th)?", written)) and 0 < (number := int(day[1])) < 32:
        ordinal, cardinal = numbers.ordinal(number)[0], numbers.cardinal(number)[0]
        if _is_month(previous):
            return [ordinal, f"the {ordinal}", cardinal]
        if _is_month(following):
            ways = [f"the {ordinal} of", f"{ordinal} of", ordinal, cardinal]
            return ways[1:] if previous.lower() == "the" else ways
    if written.lower() in ("am", "pm") and re.fullmatch(r"\d\d?([:.]\d\d)?", previous):
        return [" ".join(written.upper())]
    if number := from_roman(written):
        cardinal, regnal = numbers.cardinal(number)[0], f"the {numbers.ordinal(number)[0]}"
        if previous.lower() in words.NUMBERED:
            return [cardinal, "I"] if written != "I" or previous.istitle() else ["I", cardinal]
        if _is_roman(written, previous):
            return [regnal, cardinal, written] if len(written) > 1 else [written, regnal]
        if len(written) > 1 and set(written) <= set("IVX"):
            return [cardinal, " ".join(written)]
    return []


def readings(written: str) -> list[str]:
    """Return a token's readings out of context. A token that no rule knows is read in parts: COVID-19, MP3, R&D."""
    for pattern, rule in _RULES:
        if (match := pattern.fullmatch(written)) and (ways := rule(match)):
            return ways
    parts = re.findall(rf"{NUMBER}|[^\W\d_²³]+(?:'[^\W\d_]+)*|\S", written)
    if len(parts) == 1:
        return words.SYMBOLS.get(written) or [written if written[0].isalpha() else ""]
    is_address = "@" in written or re.search(r"[a-z]\.(com|org|net|edu|gov|io)\b", written)
    marks = {".": ["dot", ""], "/": ["slash", ""]} if is_address else {"/": ["", "slash", "or", "per"]}
    said = [marks.get(part) or readings(part) for part in parts]
    return combine(*(ways if i < _MAX_PARTS else ways[:1] for i, ways in enumerate(said)))


def _rule(pattern: str) -> Callable[[_Rule], _Rule]:
    def register(rule: _Rule) -> _Rule:
        _RULES.append((re.compile(pattern, re.IGNORECASE), rule))
        return rule

    return register


@_rule(NUMBER)
def _number(match: re.Match[str]) -> list[str]:
    return numbers.bare(match[0])


@_rule(rf"[-−]((?:\d|\.\d|{_CURRENCY})[^-]*)")
def _negative(match: re.Match[str]) -> list[str]:
    return combine(["minus", "negative", ""], readings(match[1]))


@_rule(r"(\d{1,12})(?:st|nd|rd|th)")
def _ordinal(match: re.Match[str]) -> list[str]:
    return numbers.ordinal(int(match[1]))


@_rule(r"(\d{1,3}0)'?s")
def _decade(match: re.Match[str]) -> list[str]:
    return [numbers.plural(way) for way in numbers.bare(match[1])[:2]]


@_rule(rf"(?:US)?({_CURRENCY}) ?({NUMBER}) ?({_SCALE}|{'|'.join(words.SCALES)})?|({NUMBER})({_CURRENCY})")
def _money(match: re.Match[str]) -> list[str]:
    one, many, cent, cents = words.CURRENCIES[match[1] or match[5]]
    amount, scale = match[2] or match[4], (match[3] or "").lower()
    if scale:
        return combine(numbers.quantity(amount), [words.SCALES.get(scale, scale)], [many, ""])
    whole, _, hundredths = amount.partition(".")
    if len(hundredths) not in (0, 2):
        return combine(numbers.quantity(amount), [many])
    count, change = numbers.quantity(whole or "0"), numbers.cardinal(int(hundredths or 0))
    units = combine(count, [one] if whole == "1" else [many, ""])
    small = combine(change, [cent if hundredths == "01" else cents])
    if not hundredths.strip("0"):
        return [*units, "a " + one] if whole == "1" else units
    if not whole.strip("0"):
        return small
    return [f"{units[0]} and {small[0]}", *combine([units[0], count[0]], [change[0], small[0]])]


@_rule(r"([01]?\d|2[0-4])(?::([0-5]\d))?(?:([ap])\.?m)?")
def _time(match: re.Match[str]) -> list[str]:
    hour, minute = int(match[1]), int(match[2] or 0)
    if not match[3]:
        return numbers.clock(hour, minute)
    return combine(numbers.clock(hour, minute) if minute else numbers.cardinal(hour), [f"{match[3].upper()} M"])


@_rule(r"(\d{4})-(\d\d)-(\d\d)|(\d\d?)([-/.])(\d\d?)\5(\d{4}|\d\d)")
def _date(match: re.Match[str]) -> list[str]:
    """Return a date's readings. The American order, with the month first, is the likeliest wherever it is possible."""
    year, first, second = match[1] or match[7], int(match[2] or match[4]), int(match[3] or match[6])
    orders = [(first, second)] if match[1] else [(first, second), (second, first)]
    days = [(words.MONTHS[m - 1], numbers.ordinal(d)[0]) for m, d in orders if 0 < m < 13 and 0 < d < 32]
    ways = [way for month, day in days for way in (f"{month} {day}", f"the {day} of {month}")]
    return combine(ways, numbers.bare(year)[:2]) if ways else []


@_rule(r"(?:(\d{1,6}) )?([1-9]\d?)/([2-9]|10|16|32|100)")
def _fraction(match: re.Match[str]) -> list[str]:
    numerator, denominator = int(match[2]), int(match[3])
    ways = numbers.fraction(numerator, denominator)
    if match[1]:
        return combine(numbers.cardinal(int(match[1])), ["and"], sorted(ways, key=lambda way: way[:2] != "a "))
    apart = combine(numbers.cardinal(numerator), ["", "out of", "over"], numbers.cardinal(denominator)[:1])
    return [*ways, *apart] if numerator < denominator else apart


@_rule(r"(?:\d{1,3}-)*\d{3}-\d{4}")
def _telephone(match: re.Match[str]) -> list[str]:
    return numbers.digits(match[0])


@_rule(rf"({_CURRENCY}?(?:{NUMBER}))[-–:]({_CURRENCY}?\d[^-–:]*)")
def _range(match: re.Match[str]) -> list[str]:
    return combine(readings(match[1])[:2], ["to", "", "through"], readings(match[2])[:2])


@_rule(rf"({NUMBER})(\D+)")
def _measure(match: re.Match[str]) -> list[str]:
    name = match[2].lower()
    ways = _unit(match[1], name) or ([name.upper(), words.SCALES[name]] if name in words.SCALES else [])
    return combine(numbers.quantity(match[1]), ways) if ways else []


def _unit(number: str, name: str) -> list[str]:
    if name not in words.UNITS:
        return []
    one, many, *others = words.UNITS[name]
    return [one, *others] if number == "1" else [many, *others, one]
