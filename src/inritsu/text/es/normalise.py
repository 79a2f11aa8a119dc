"""Spanish text as it is read aloud: numbers, abbreviations and symbols become words."""

import re
import unicodedata

from inritsu.text.es import numbers
from inritsu.text.es.spelling import fold, has_vowel
from inritsu.text.es.words import ABBREVIATIONS, LETTERS, MONTHS, NUMBERED, SYMBOLS, UNITS, UNSTRESSED
from inritsu.text.roman import from_roman


def _any_of(names: dict[str, str]) -> str:
    return "|".join(re.escape(name).replace(r"\ ", " ?") for name in sorted(names, key=len, reverse=True))


_NUMBER = r"[1-9]\d{0,2}(?: \d{3})+(?!\d)(?:,\d+)?|\d+(?:[.,]\d+)*"
_LETTER = r"[^\W\d_]"
_ABBREVIATION = re.compile(rf"(?<![\w/])({_any_of(ABBREVIATIONS)})(?:\.|(?!\w))", re.IGNORECASE)
PHRASE = re.compile(rf"([$€£] ?)?({_NUMBER})|{_any_of(ABBREVIATIONS)}", re.IGNORECASE)  # may span a space
_ALSO_WORDS = ("art", "av", "cap", "fig", "prof", "tel", "vol")  # these are abbreviations only with a full stop
_EXPANDED = {name.replace(" ", ""): words for name, words in ABBREVIATIONS.items()}


def normalise(text: str) -> str:
    """Spell out numbers, abbreviations and symbols, so that only words and punctuation are left.

    >>> normalise("El Dr. Gil pagó 21 € el 3/5/1998.")
    'El doctor Gil pagó veintiún euros el tres de mayo de mil novecientos noventa y ocho.'
    """
    text = " ".join(unicodedata.normalize("NFC", text).split())
    text = "".join(_plain(c) for c in text if unicodedata.category(c) not in ("Cc", "Cf", "Co", "Mn"))
    text = _ABBREVIATION.sub(_abbreviation, text)
    text = re.sub(r"\b[IVXLCDM]+\b", _roman, text)
    text = re.sub(r"\b([0-3]?\d)([/-])(0?[1-9]|1[0-2])\2(\d{4})\b", _date, text)
    text = re.sub(r"(?<![\w/.,])([1-9])[/⁄]([2-9]|10)(?![\w/])", _fraction, text)
    text = re.sub(r"\b([01]?\d|2[0-4]):([0-5]\d)\b(?: ?h\b)?", _time, text)
    text = re.sub(r"(?<!\d)(\d{1,3})\.?(º(?! ?C\b)|ª|er\b)", _ordinal, text)
    text = re.sub(r"(?<![\w.,])[-−](?=\d)", "menos ", text)
    text = re.sub(rf"([$€£]) ?({_NUMBER})", r"\2 \1", text)
    text = re.sub(rf"({_NUMBER})(?: ?({_any_of(UNITS)})(?!\w))?", _quantity, text)
    text = re.sub(rf"\b([A-ZÑ])\.(?= ?{_LETTER})(?<![a-z] [AEOUY]\.)", _initial, text)
    text = "".join(f" {SYMBOLS[c]} " if c in SYMBOLS else c for c in text)
    shouted = text.isupper() and " " in text
    return " ".join(re.sub(f"{_LETTER}+", lambda match: _spelled(match[0], shouted), text).split())


def _plain(character: str) -> str:
    """Convert full-width and other scripts' digits, superscripts and fractions to ASCII."""
    if character.isdecimal():
        return str(int(character))
    if character.isnumeric() and (plain := unicodedata.normalize("NFKC", character)) != character:
        return character if character == "²" else f" {plain} "
    return character


def _abbreviation(match: re.Match[str]) -> str:
    name = match[1].casefold().replace(" ", "")
    rest = match.string[match.end() : match.end() + 3]
    has_point = match[0].endswith(".")
    if name not in _EXPANDED or (name in _ALSO_WORDS and not (has_point and rest)):
        return match[0]
    ends_sentence = not rest or (name in ("etc", "a.c", "d.c", "ee.uu") and re.match(" [A-ZÁÉÍÓÚ¿¡]", rest))
    if has_point and ends_sentence:
        return f"{_EXPANDED[name]}."
    return f"{_EXPANDED[name]} " if rest[:1].isalnum() else _EXPANDED[name]


def _roman(match: re.Match[str]) -> str:
    """Spell out a Roman numeral after a name or a word such as siglo, and elsewhere only if it is hardly initials."""
    value = from_roman(match[0])
    before = match.string[max(match.start() - 30, 0) : match.start()].split()
    word = before[-1] if before else ""
    small = set(match[0]) <= set("IVX")
    if not value:
        return match[0]
    if word.casefold() in NUMBERED:
        return numbers.cardinal(str(value))
    if small and word.istitle() and word.isalpha() and word.casefold() not in UNSTRESSED:
        feminine = word.endswith("a") or word == "Isabel"
        return numbers.ordinal(value, "a" if feminine else "o") if value <= 10 else numbers.cardinal(str(value))
    return numbers.cardinal(str(value)) if small and len(match[0]) > 1 else match[0]


def _date(match: re.Match[str]) -> str:
    return f"{numbers.cardinal(str(int(match[1])))} de {MONTHS[int(match[3]) - 1]} de {numbers.cardinal(match[4])}"


def _fraction(match: re.Match[str]) -> str:
    return numbers.fraction(int(match[1]), int(match[2]))


def _time(match: re.Match[str]) -> str:
    hour = numbers.cardinal(str(int(match[1])), "feminine")
    return hour if match[2] == "00" else f"{hour} y {numbers.cardinal(str(int(match[2])))}"


def _ordinal(match: re.Match[str]) -> str:
    words = numbers.ordinal(int(match[1]), {"º": "o", "ª": "a"}.get(match[2], "er"))
    return _apart(words, match)


def _quantity(match: re.Match[str]) -> str:
    """Spell out a number so that it agrees with its unit, or with the next word if the number may count that word."""
    number, unit = match[1], match[2]
    if unit:
        singular, plural = UNITS[unit].split("|")
        words = numbers.decimal(number, "neutral" if unit == "%" else numbers.gender_of(singular.split()[0]))
        of = " de" if words.endswith(("llón", "llones")) and unit != "%" else ""
        return _apart(f"{words}{of} {singular if number == '1' else plural}", match)
    following = re.match(" ([a-záéíóúüñ]+)", match.string[match.end() : match.end() + 30])
    noun = following[1] if following and following[1] not in UNSTRESSED else ""
    is_plural = noun.endswith("s") and noun not in ("es", "más", "menos")
    counted = noun and is_plural == (number != "1")
    return _apart(numbers.decimal(number, numbers.gender_of(noun) if counted else "neutral"), match)


def _apart(words: str, match: re.Match[str]) -> str:
    """Add spaces where the words would run into their neighbours, as in MP3."""
    text, start, stop = match.string, *match.span()
    before = " " if text[start - 1 : start].isalnum() else ""
    after = " " if text[stop : stop + 1].isalnum() else ""
    return before + words + after


def _initial(match: re.Match[str]) -> str:
    return f"{LETTERS[match[1].lower()]} "


def _spelled(word: str, shouted: bool) -> str:
    """Spell a word letter by letter if it cannot be read as a word: DNI and km, but not ONU."""
    letters = fold(word)
    acronym = word.isupper() and not shouted and 1 < len(word) <= 4
    awkward = re.search("^(?![pbcgf][lr]|[td]r|ch|ll)[^aeiouy]{2}|[^aeiouy]{2}$|^[aeiou]{2,3}$", letters)
    if set(letters) <= LETTERS.keys() and (not has_vowel(letters) or (acronym and awkward)):
        return " ".join(LETTERS[letter] for letter in letters)
    return word
