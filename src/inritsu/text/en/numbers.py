"""English numbers in words. Most functions return the ways in which people say a number, the likeliest first."""

import re

from num2words import num2words

from inritsu.text.forms.ways import combine

MAX_DIGITS = 15  # a longer number is read digit by digit
_INDIAN, _DECIMAL_COMMA = r"[1-9]\d?(?:,\d\d){1,3},\d{3}", r"\d+,\d\d"
_GROUPED = r"[1-9]\d{0,2}(?:(?:,\d{3}){1,9}|(?: \d{3}){1,9}|(?:'\d{3}){1,9})(?!\d)"
NUMBER = (
    rf"(?:{_INDIAN}|(?<=€){_DECIMAL_COMMA}(?!\d)|{_DECIMAL_COMMA}(?= ?€)|[1-9]\d{{0,2}}(?:\.\d{{3}}){{1,8}}\.000"
    rf"|(?:{_GROUPED}|\d+)(?:\.\d+)?|(?<![\w.])\.\d+)"
)


def _words(number: int, to: str = "cardinal") -> str:
    return re.sub("[-,]+ ?", " ", num2words(number, lang="en", to=to))


def digits(text: str) -> list[str]:
    said = " ".join(_words(int(digit)) for digit in text if digit.isdecimal())
    with_oh = said.replace("zero", "oh")
    return list(dict.fromkeys([said, with_oh, re.sub(r"\b(\w+) \1\b", r"double \1", with_oh)]))


def cardinal(number: int) -> list[str]:
    """Return the ways to say a whole number.

    >>> cardinal(105)
    ['one hundred five', 'one hundred and five', 'a hundred and five', 'a hundred five']
    """
    british = _words(number)
    ways = [british.replace(" and ", " "), british]
    if 1100 <= number < 10_000 and number % 100 == 0 and number % 1000:
        ways.append(f"{_words(number // 100)} hundred")
    ways += [re.sub("^one ", "a ", way) for way in reversed(ways)]
    return list(dict.fromkeys(ways))


def in_pairs(number: int) -> str:
    """Say a number in pairs of digits, as for a year or a room: nineteen oh five, three twenty."""
    high, low = divmod(number, 100)
    return f"{_words(high)} {'hundred' if low == 0 else f'oh {_words(low)}' if low < 10 else _words(low)}"


def quantity(text: str) -> list[str]:
    """Return the ways to say a `NUMBER` that counts or measures something."""
    if re.fullmatch(_INDIAN, text):
        number = int(text.replace(",", ""))
        return [re.sub("[-,]+ ?", " ", num2words(number, lang="en_IN")), *cardinal(number)]
    if re.fullmatch(_DECIMAL_COMMA, text):
        text = text.replace(",", ".")
    whole, point, fraction = re.sub("[, '.]" if text.count(".") > 1 else "[, ']", "", text).partition(".")
    if len(whole) > MAX_DIGITS:
        return digits(text)
    if not point:
        return cardinal(int(whole))
    before = [""] if not whole else cardinal(int(whole)) if int(whole) else ["zero", "", "oh", "nought"]
    as_number = cardinal(int(fraction)) if len(fraction) == 2 and not fraction.startswith("0") else []
    return [*combine(before, ["point"], [*digits(fraction), *as_number]), *_and_a_half(before[0], fraction)]


def _and_a_half(whole: str, fraction: str) -> list[str]:
    return [f"{whole} and a half"] if fraction == "5" and whole not in ("", "zero") else []


def bare(text: str) -> list[str]:
    """Return the ways to say a `NUMBER` that has no unit or context, and so may also be a year or a code."""
    if not text.isdecimal():
        return quantity(text)
    if text == "0":
        return ["zero", "oh", "nil", "nothing"]
    if re.fullmatch(r"0[1-9][0-5]\d", text):  # perhaps a time
        return [*digits(text), *combine(["oh", "zero"], [in_pairs(int(text))])]
    if len(text) > MAX_DIGITS or (len(text) > 1 and text.startswith("0")):
        return digits(text)
    number, ways = int(text), quantity(text)
    if 100 < number < 10_000 and number % 1000:
        is_year = 1100 <= number < 2000 or 2010 <= number < 2100
        ways.insert(0 if is_year else 2, in_pairs(number))
    return list(dict.fromkeys([*ways, *(digits(text) if number > 99 else [])]))


def ordinal(number: int) -> list[str]:
    british = _words(number, "ordinal")
    return list(dict.fromkeys([british.replace(" and ", " "), british, re.sub(r"^one (?=\w+$)", "", british)]))


def plural(words: str) -> str:
    return re.sub("y$", "ie", re.sub("x$", "xe", words)) + "s"


def fraction(numerator: int, denominator: int) -> list[str]:
    parts = {2: ["half"], 4: ["quarter", "fourth"]}.get(denominator) or ordinal(denominator)[-1:]
    if numerator == 1:
        return [*combine(["one", "a"], parts), parts[0]]
    return combine(cardinal(numerator), [*("halves" if part == "half" else f"{part}s" for part in parts), parts[0]])


def clock(hour: int, minute: int) -> list[str]:
    hours = list(dict.fromkeys([_words(hour), _words(hour % 12 or 12)]))
    if minute == 0:
        return combine(hours, ["o'clock", "", "hundred"]) + {0: ["midnight"], 12: ["noon", "twelve noon"]}.get(
            hour % 24, []
        )
    spoken = {15: f"quarter past {hours[-1]}", 30: f"half past {hours[-1]}", 45: f"quarter to {_words(hour % 12 + 1)}"}
    plain = combine(hours, [f"oh {_words(minute)}" if minute < 10 else _words(minute)])
    past, to = f"{_words(minute)} past {hours[-1]}", f"{_words(60 - minute)} to {_words(hour % 12 + 1)}"
    named = [spoken[minute], f"a {spoken[minute]}"][: 1 if minute == 30 else 2] if minute in spoken else []
    return [*plain, *(named or [past if minute < 30 else to])]
