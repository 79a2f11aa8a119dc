"""How Spanish says written forms."""

import re

from inritsu.text.es import numbers, words
from inritsu.text.forms.grammar import LETTER, Rule, RuleMatch
from inritsu.text.forms.quantities import count
from inritsu.text.forms.ways import Ways, combine, fill, plural, pool, singular
from inritsu.text.forms.wording import Wording

_ARTICLES = {"el": "o", "del": "o", "al": "o", "un": "o", "su": "o", "la": "a", "una": "a", "las": "a", "los": "o"}
_LAST_REGNAL_ORDINAL = 10  # Pío X is décimo, and Pío XI is once


class SpanishWording(Wording):
    number = numbers.NUMBER
    ordinal_ending = r"(?:\.?[º°ª]s?|\.?(?:er|ᵉʳ)|\.?(?:e?r|d|t|m|v|n)?[oa]s?)"
    units, currencies, hundredths, scales = words.UNITS, words.CURRENCIES, words.HUNDREDTHS, words.SCALES
    signs, symbols, address_symbols, named_powers = words.SIGNS, words.SYMBOLS, words.ADDRESS_SYMBOLS, words.POWERS
    titles, abbreviations = words.TITLES, words.ABBREVIATIONS
    before_names, before_numbers = words.BEFORE_NAMES, words.BEFORE_NUMBERS
    months, weekdays = words.MONTHS, words.WEEKDAYS
    is_day_first = True
    not_a_unit = "[qQ]"  # the quetzal's sign only comes before its number
    before_times = ("las", "la")
    also_words = ("ha", "cal", "ud", "uds")

    per = ("por", "al", "la", "el", "a la")
    by = ("por",)
    before_last = ("y", "")
    point = ("punto",)
    ranges = ("{a} a {b}", "{a} {b}", "{a} y {b}", "{a} al {b}", "de {a} a {b}", "{a} o {b}", "{a} menos {b}")
    ratios = ("{a} a {b}", "{a} {b}")
    slashes = ("{a} {b}", "{a} de {b}", "{a} barra {b}", "{a} sobre {b}")
    prices = (
        "{whole} {unit} con {cents}", "{whole} con {cents} {unit}", "{whole} {unit} con {cents} {cent}",
        "{decimal} {unit}", "{whole} con {cents}", "{whole} {unit} y {cents} {cent}", "{whole} {cents}",
        "{whole} {unit} {cents}", "{whole} {cents} {unit}",
    )  # fmt: skip
    dates = ("{day} de {month} de {year}", "{day} de {month} del {year}")
    days = ("{day} de {month}",)
    months_of_years = ("{month} de {year}", "{month} del {year}")
    powers = ("elevado a {n}", "a la {n}")

    def amount(self, number: str, noun: str = "") -> Ways:
        first = noun.split()[0] if noun.strip() else ""
        return numbers.quantity(number, "neutral" if first in ("", "por") else numbers.gender_of(first))

    def bare(self, span: RuleMatch) -> Ways:
        number, noun = span[0], self._counted(span)
        ways = self.amount(number, noun)
        ways = self.before_noun(ways) if noun and not noun.startswith("por") else ways
        if span.previous.lower() in self.before_times and not noun:
            ways = numbers.quantity(number, "feminine")
        elif span.previous.lower() in ("las", "unas", "estas", "esas", "otras") and noun:
            ways = self.before_noun(numbers.quantity(number, "feminine"))
        elif span.previous.lower() in _ARTICLES and number.isdecimal() and not noun and _is_noun(span.following):
            ways = pool(ways, _ordinals(int(number), _ARTICLES[span.previous.lower()]))  # su 50 aniversario
        if number == "1" and span.following == "de":
            return pool(ways, ["primero"])
        if not number.isdecimal() or len(number) > numbers.MAX_DIGITS:
            return ways
        may_be_a_code = (
            (len(number) > 2 and not noun) or re.search(r"\d $", span.before) or re.match(r" \d", span.after)
        )
        without_zero = self.amount(number.lstrip("0") or "0")[:1]
        return pool(ways, without_zero, self.telephone(number) if may_be_a_code else [])

    def _counted(self, span: RuleMatch) -> str:
        """Return the unit or the noun that follows a number, if the number may count it."""
        symbol = re.match(r" ([\w/%‰°$€£¥]+)", span.after)
        if symbol and (names := self.units[symbol[1]] or self.currencies[symbol[1]]):
            return plural(names)[0]
        noun = span.following if span.following.islower() and span.following not in words.UNSTRESSED else ""
        is_plural = noun.endswith("s") and noun not in ("es", "más", "menos")
        return noun if is_plural == (span[0] != "1") or noun == "mil" else ""

    def before_noun(self, amounts: Ways) -> Ways:
        return [f"{way} de" if way.endswith(("llón", "llones")) else way for way in amounts]

    def digits(self, text: str) -> Ways:
        return [numbers.digits(text)]

    def telephone(self, text: str) -> Ways:
        """Return the ways to say a code: digit by digit, or in pairs, or in threes."""
        code = re.sub(r"\D", "", text)
        groups = (re.findall(rf"\d{{1,{size}}}(?=(?:\d{{{size}}})*$)", code) for size in (1, 2, 3))
        return pool([" ".join(map(numbers.cardinal, own)) for own in groups])

    def fraction(self, numerator: int, denominator: int, whole: str = "") -> Ways:
        said = numbers.fraction(numerator, denominator)
        halves = ["medio", "media"] if (numerator, denominator) == (1, 2) else []
        if whole:
            return combine(self.amount(whole), ["y"], pool(halves, [said, said.removeprefix("un ")]))
        return pool(halves, [said, f"{said} de"])

    def clock(self, hour: int, minute: int) -> Ways:
        hours = pool([numbers.cardinal(str(one), "feminine") for one in (hour, hour % 12 or 12)])
        if not minute:
            return combine(hours, ["", "horas", "en punto", "cero cero"])
        minutes, following = numbers.cardinal(str(minute)), numbers.cardinal(str(hour % 12 + 1), "feminine")
        named = {15: "y cuarto", 30: "y media"}.get(minute, f"y {minutes}")
        to_go = "cuarto" if minute == 45 else numbers.cardinal(str(60 - minute))
        after = [
            f"y {minutes}",
            named,
            numbers.cardinal(f"{minute:02}"),
            f"horas y {minutes} minutos",
            f"con {minutes}",
        ]
        return pool(combine(hours, after), [f"{following} menos {to_go}"] if minute > 30 else [])

    def day(self, number: int) -> Ways:
        return ["uno", "primero"] if number == 1 else [numbers.cardinal(str(number))]

    def year(self, digits: str) -> Ways:
        return [numbers.cardinal(digits)]

    def roman(self, span: RuleMatch, value: int) -> Ways:
        written, previous, cardinal = span[0], span.previous, [numbers.cardinal(str(value))]
        is_small = not re.search("[LCDM]", written)
        as_written = [written] if written.isascii() else []
        if {previous.lower(), previous.lower().removesuffix("s")} & words.NUMBERED:
            is_word = written in ("vi", "MI", "DI", "C", "D", "L", "M") and not previous.lower().startswith("siglo")
            ways = pool(cardinal, _ordinals(value, "o"))
            return pool(as_written, ways) if is_word else pool(ways, as_written)
        if written.islower():
            return cardinal if len(written) > 2 and "x" in written else []
        if previous.lower() in _ARTICLES and span.following and (is_small or len(written) > 2):
            ending = "a" if numbers.gender_of(span.following.lower()) == "feminine" else _ARTICLES[previous.lower()]
            is_noun = _is_noun(span.following) and (len(written) > 1 or span.following.istitle())
            ways = _ordinals(value, "er" if ending == "o" else "a")
            return (
                pool(ways, cardinal, as_written) if is_noun else pool(cardinal * (len(written) > 1), as_written, ways)
            )
        if is_small and previous.istitle() and previous.isalpha() and previous.lower() not in words.UNSTRESSED:
            ordinals = _ordinals(value, "a" if previous.endswith("a") or previous == "Isabel" else "o")
            ways = pool(ordinals, cardinal) if value <= _LAST_REGNAL_ORDINAL else pool(cardinal, ordinals)
            return pool(ways, as_written)
        is_numeral = not written.isascii() or len(written) > (1 if is_small else 4)
        return pool(cardinal, _ordinals(value, "o"), as_written) if is_numeral else []

    def letters(self, text: str) -> Ways:
        names = [words.LETTERS[letter] for letter in text]
        in_each_dialect = (" ".join(own[min(i, len(own) - 1)] for own in names) for i in range(3))
        return pool(list(in_each_dialect), ["triple doble u"] * (text == "www")) if all(names) else []

    def own_rules(self) -> list[Rule]:
        return [
            Rule(rf"(?P<number>\d{{1,3}})(?P<ending>{self.ordinal_ending})(?! ?[CF]\b)", self._ordinal),
            Rule(rf"[A-ZÑ]\.(?= ?{LETTER})(?<![a-z] [AEOUY]\.)", self._initial),
            Rule(r"(?P<number>\d{1,3}0)'?s", self._decade),
            Rule(r"(?P<metres>[12])[.,'](?P<centimetres>\d\d) ?m", self._height),
            Rule(r"(?<= )[<>](?= )", lambda span: fill(self.signs[span[0]], n=[""])),
            Rule(rf"(?P<first>{LETTER}+)- (?!(?:[yeou]|ni)\b)(?P<second>[a-zá-ú]+)", _broken_word),
        ]

    def _ordinal(self, span: RuleMatch) -> Ways:
        """Return the ways to say an ordinal. Its º and the degree sign are often typed for each other."""
        value, ending = int(span["number"]), span["ending"].lstrip(".")
        own = "a" if ending.rstrip("s")[-1] in "aª" else "er" if ending in ("er", "ᵉʳ") else "o"
        if own == "o" and _is_noun(span.following):
            own = "a" if span.previous.lower() == "la" else "er"
        ways = [f"{way}s" if ending.endswith("s") else way for way in _ordinals(value, own)]
        ways = pool(ways, self.amount(span["number"])[:1])
        if span["ending"] not in ("º", "°"):
            return pool(ways, combine(self.amount(span["number"])[:1], [ending]) if ending in ("a", "o") else [])
        degrees = combine(self.amount(span["number"], "grados")[:1], (singular if value == 1 else plural)(["grado(s)"]))
        is_ordinal = span.previous.lower() in _ARTICLES or (ending == "º" and value <= _LAST_REGNAL_ORDINAL)
        return pool(ways, degrees) if is_ordinal else pool(degrees, ways)

    def _decade(self, span: RuleMatch) -> Ways:
        said = numbers.cardinal(span["number"])
        return [said, f"{said}s"] if re.search(r"(?i)\b(los|años) $", span.before) or "'" in span[0] else []

    def _height(self, span: RuleMatch) -> Ways:
        metres, centimetres = count(self, span["metres"], ["metro(s)"])[:1], self.amount(span["centimetres"])[:1]
        as_decimal = count(self, f"{span['metres']},{span['centimetres']}", ["metro(s)"])
        return pool(as_decimal, combine(metres, ["", "y", "con"], centimetres, ["", "centímetros"]))

    def _initial(self, span: RuleMatch) -> Ways:
        if span[0][0] in "IVX" and span.previous.istitle() and span.before.endswith(f"{span.previous} "):
            return []
        return pool(self.letters(span[0][0]), {"D.": ["don"], "S.": ["san"]}.get(span[0], []))


def _is_noun(word: str) -> bool:
    return word.isalpha() and word.lower() not in words.UNSTRESSED


def _ordinals(value: int, ending: str) -> Ways:
    """Return an ordinal with this ending first, and then with the others. Eleventh and twelfth have two names."""
    ways = [numbers.ordinal(value, one) for one in dict.fromkeys([ending, "o", "a", "er"])]
    older = {11: "undécim", 12: "duodécim"}.get(value)
    return pool(ways, [f"{older}o", f"{older}a"] if older else [])


def _broken_word(span: RuleMatch) -> Ways:
    """Return the ways to say a word that was broken at a line's end, unless the hyphen closes an aside."""
    is_aside = re.search(r"[—]|(?<!\w)-", span.before)
    return [] if is_aside else [span["first"] + span["second"], f"{span['first']} {span['second']}"]
