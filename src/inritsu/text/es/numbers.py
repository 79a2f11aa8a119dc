"""Spanish numbers in words."""

import re
from typing import Literal

from num2words import num2words

from inritsu.text.forms.ways import combine, pool

Gender = Literal["neutral", "masculine", "feminine"]  # the gender of what is counted: uno, un, una

MAX_DIGITS = 15  # a longer number is read digit by digit
_GROUPED = r"[1-9]\d{0,2}(?:(?:'\d{3})?(?:(?:\.\d{3}){1,9}|(?:,\d{3}){1,9})|(?: \d{3}){1,9})(?!\d)"
NUMBER = rf"(?:{_GROUPED}|\d+)(?:[.,']\d+)?"
_FEMININE = re.compile(
    r"\w+(as?|ión|iones|[dt]ad|[dt]ades|tud|tudes|umbres?|ies?|triz|trices|[oei]sis)"
    r"|(mujer|ve[zc]|vo[zc]|lu[zc]|cru[zc]|nue[zc]|ra[ií][zc]|flor|labor|red|ley|pared|piel|señal|cárcel"
    r"|im[aá]gen|raz[oó]n)(es)?"
    r"|(noche|tarde|parte|calle|clase|frase|base|fase|sede|llave|clave|nave|ave|nube|torre|fuente|madre|muerte|carne"
    r"|gente|mente|variable|pirámide|mano|foto|moto|tribu)s?"
)
_MASCULINE = re.compile(
    r"(día|pie|mapa|planeta|\w*(gram|blem|tem|iom|lim|oem|quem|tom)a)s?|(avi|cami|gui|gorri)(ón|ones)|análisis"
    r"|á\w+a|agua|alma|arma|aula|ala|hacha|ave"  # these are feminine, but take un in the singular
)


def gender_of(noun: str) -> Gender:
    """Guess a noun's gender from its ending."""
    return "feminine" if _FEMININE.fullmatch(noun) and not _MASCULINE.fullmatch(noun) else "masculine"


def cardinal(text: str, gender: Gender = "neutral") -> str:
    """Spell out a whole number, in agreement with the gender of what it counts.

    >>> cardinal("21201", "feminine")
    'veintiún mil doscientas una'
    """
    if len(text) > MAX_DIGITS or (text.startswith("0") and len(text) > 1):
        return digits(text)
    words = re.sub(r"uno(?= (mil|bill))", "un", num2words(int(text), lang="es"))
    if gender == "feminine":
        words = re.sub(r"ientos\b(?!.*ll[oó]n)", "ientas", words)  # millions are masculine whatever they count
    words = re.sub("uno$", {"neutral": "uno", "masculine": "un", "feminine": "una"}[gender], words)
    return re.sub(r"veintiun\b", "veintiún", words)


def quantity(text: str, gender: Gender = "neutral") -> list[str]:
    """Return the ways to say a `NUMBER`. A comma or a point before three digits may part thousands or decimals.

    >>> quantity("25,000")[0], quantity("3,05")[0]
    ('veinticinco mil', 'tres coma cero cinco')
    """
    genders = dict.fromkeys([gender, "neutral", "masculine", "feminine"])
    is_whole = re.fullmatch(r"\d+|[1-9]\d{0,2}(?:'\d{3})?([., ])\d{3}(\1\d{3})*", text)
    as_whole = [cardinal(re.sub(r"\D", "", text), one) for one in genders] if is_whole else []
    as_whole += [way.replace("ún mil", "una mil") for way in as_whole if gender == "feminine"]
    if not (parts := re.fullmatch(r"(.+)([.,'])(\d+)", text)) or parts[2] in parts[1]:
        return pool(as_whole)
    whole, fraction = cardinal(re.sub(r"\D", "", parts[1])), parts[3]
    marks = ["punto", "coma", "con", ""] if parts[2] == "." else ["coma", "con", "punto", ""]
    zeros, rest = fraction[: len(fraction) - len(fraction.lstrip("0"))], fraction.lstrip("0")
    decimals = [f"{digits(zeros)} {cardinal(rest) if rest else ''}", digits(fraction)]
    return pool(as_whole, combine([whole], marks, decimals), [f"{whole} y medio"] if fraction == "5" else [])


def digits(text: str) -> str:
    return " ".join(cardinal(digit) for digit in text if digit.isdecimal())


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
    """Spell out a fraction with an ordinal for its denominator, or from eleven on with -avo."""
    part = {2: "medio", 3: "tercio"}.get(denominator) or ordinal(denominator)
    if 10 < denominator < 100:
        part = cardinal(str(denominator)).replace("é", "e").replace("ó", "o").removesuffix("a") + "avo"
    if numerator > 1:
        part += "s"
    return f"{cardinal(str(numerator), 'masculine')} {part}"
