"""Spanish numbers in words."""

import re
from typing import Literal

from num2words import num2words

Gender = Literal["neutral", "masculine", "feminine"]  # the gender of what is counted: uno, un, una

MAX_DIGITS = 15  # a longer number is read digit by digit
_FEMININE = re.compile(r"\w+(as?|[cs]ión|[cs]iones|[dt]ad|[dt]ades|tud|tudes)|(mujer|ve[zc]|noche|parte|calle)(e?s)?")
_MASCULINE = re.compile(r"(día|mapa|planeta|\w*(gram|blem|tem|iom|lim|oem|quem|tom)a)s?")


def gender_of(noun: str) -> Gender:
    """Guess a noun's gender from its ending."""
    return "feminine" if _FEMININE.fullmatch(noun) and not _MASCULINE.fullmatch(noun) else "masculine"


def cardinal(digits: str, gender: Gender = "neutral") -> str:
    """Spell out a whole number, in agreement with the gender of what it counts.

    >>> cardinal("21201", "feminine")
    'veintiún mil doscientas una'
    """
    if len(digits) > MAX_DIGITS or (digits.startswith("0") and len(digits) > 1):
        return " ".join(cardinal(digit) for digit in digits)
    words = re.sub(r"uno(?= (mil|bill))", "un", num2words(int(digits), lang="es"))
    if gender == "feminine":
        words = re.sub(r"ientos\b(?!.*ll[oó]n)", "ientas", words)  # millions are masculine whatever they count
    words = re.sub("uno$", {"neutral": "uno", "masculine": "un", "feminine": "una"}[gender], words)
    return re.sub(r"veintiun\b", "veintiún", words)


def decimal(text: str, gender: Gender = "neutral") -> str:
    """Spell out a number that may have points or spaces between its thousands, and a decimal comma or point."""
    if match := re.fullmatch(r"([1-9]\d{0,2}(?:[. ]\d{3})+|\d+)(?:([,.])(\d+))?", text):
        whole, mark, fraction = re.sub(r"\D", "", match[1]), match[2], match[3]
        if not mark:
            return cardinal(whole, gender)
        return f"{cardinal(whole)} {'coma' if mark == ',' else 'punto'} {cardinal(fraction)}"
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?", text):  # as in Mexico
        return decimal(text.replace(",", "").replace(".", ","), gender).replace("coma", "punto")
    return " ".join({".": "punto", ",": "coma"}.get(part) or cardinal(part) for part in re.findall(r"\d+|[.,]", text))


def ordinal(number: int, ending: str = "o") -> str:
    """Spell out an ordinal. `ending` is the abbreviation's ending: o, a, or er for primer and tercer."""
    if not 0 < number < 1000:
        return cardinal(str(number))
    words = num2words(number, lang="es", to="ordinal")
    words = re.sub(r"décimo(?=\w)", "decimo", words).replace("qua", "cua")  # num2words misspells these
    if ending == "a":
        return re.sub(r"o\b", "a", words)
    return re.sub("ero$", "er", words) if ending == "er" else words


def fraction(numerator: int, denominator: int) -> str:
    """Spell out a fraction whose denominator is at most ten."""
    part = {2: "medio", 3: "tercio"}.get(denominator) or ordinal(denominator)
    if numerator > 1:
        part += "s"
    return f"{cardinal(str(numerator), 'masculine')} {part}"
