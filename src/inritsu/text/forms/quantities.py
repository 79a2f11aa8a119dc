"""Numbers, fractions, measures and money, and ranges of those or of times."""

import re
import unicodedata
from functools import partial

from inritsu.text.forms.grammar import LETTER, POINT, Rule, RuleMatch
from inritsu.text.forms.ways import Ways, combine, fill, plural, pool, singular
from inritsu.text.forms.wording import Wording
from inritsu.text.written import HAN

DASH = "(?:--?|[–—~])"
_VULGAR = "[¼-¾⅐-⅞]"
_FRACTION = rf"(?:\d{{1,6}} ?)?{_VULGAR}|(?:\d{{1,6}}[ -](?=\d/|\d\d/[136]))?[1-9]\d?/(?:100|[1-9]\d|[2-9])(?![\d/])"
_SQUARED = "[℃℉㎀-㏟]"  # characters that each hold a whole unit, such as ㎏
_AFTER_NUMBER = r"(?:(?<=[\d¼-¾⅐-⅞])|(?<=[\d¼-¾⅐-⅞][ -]))"
_NOT_AFTER_VALUE = rf"(?<!{LETTER})(?<![\d%°)\]-])(?<!\d[{HAN}])"  # there, a dash or a plus joins two things


def rules(wording: Wording) -> list[Rule]:
    number, currency, scale = f"(?:{_FRACTION}|{wording.number})", wording.currencies.pattern, wording.scales.pattern
    names = f"(?:{scale} ?)?{currency}|{wording.units.pattern}|{_SQUARED}"
    unit = f"(?!{wording.not_a_unit}|[xX×] ?\\d)(?:{names})(?!(?<={LETTER}){LETTER})"
    gap = "" if wording.has_spaces else " ?"
    sign = f"{_NOT_AFTER_VALUE}(?:{wording.signs.pattern})"
    ending = f"(?:{gap}{unit}|{wording.ordinal_ending}|'?s|{scale})?"
    value = rf"(?:{sign})?(?:{currency} ?)?{number}(?:[:/.]\d+){{0,2}}"
    priced = rf"(?:(?P<first>[A-Z]{{3}}) ?(?=[$£¥]))?(?P<currency>{currency})(?:(?<={LETTER})\.)? ?(?P<number>{number})"
    money = rf"{priced}(?:[ -]?(?P<scale>{scale}))?(?: ?(?P<code>{currency}))?"
    patterns = {
        wording.number: _number,
        _FRACTION: _fraction,
        money: _money,
        rf"(?P<number>{wording.number})(?<=[.,']\d\d) ?(?P<currency>{currency})": _price_before_currency,
        f"(?P<number>{number}){gap}(?P<unit>{unit}){POINT}": _measure,
        f"{_AFTER_NUMBER}(?P<unit>{unit}){POINT}": _unit_by_itself,
        f"(?P<sign>{sign})(?P<rest>(?:{currency})?{number}(?:{gap}{unit})?)": _signed,
        f"/(?P<unit>{unit})?": _per,
        rf"{_AFTER_NUMBER}[xX×*](?= ?\d)": lambda wording, _: list(wording.by),
        r"(?<=\d)(?:\^(?P<plain>\d{1,3})|[⁰¹²³⁴-⁹]{1,3})": _power,
        rf"(?P<a>{value}{ending}(?: {unit}\.?| {scale})?) ?{DASH} ?(?P<b>{value}{ending}(?: {scale})?){POINT}": _range,
        rf"(?P<a>{value} ?{unit}\.?) ?{DASH} ?(?P<b>{value} {unit}){POINT}": _range,
        rf"(?P<a>{wording.number})(?P<link>[:/∶])(?P<b>{wording.number})": _pair,
        rf"(?:(?<=\d)|(?<=\d[{HAN}])){DASH}{{1,2}}(?=\d)": lambda wording, _: fill(wording.ranges, a=[""], b=[""]),
    }
    return [Rule(pattern, partial(ways, wording)) for pattern, ways in patterns.items()]


def count(wording: Wording, number: str, names: Ways, scale: str = "", is_adjective: bool = False) -> Ways:
    """Return the ways to say a number of a unit, which has these names."""
    scales = _agreeing(wording.scales[scale], number)[:2] or [""]

    def of(name: str) -> Ways:
        amounts = combine(_amount(wording, number, scales[0] or name.replace("{n}", "")), scales)
        return fill([name], n=amounts) if "{n}" in name else combine(wording.before_noun(amounts), [name])

    return pool(*map(of, _agreeing(names, "" if scale else number, is_adjective)))


def _agreeing(names: Ways, number: str, is_adjective: bool = False) -> Ways:
    """Return the names in the singular or the plural. Any number may take the singular, as in a ten mile walk."""
    if number == "1":
        return singular(names)
    ones, many = singular(names[:1]), plural(names)
    return pool(ones, many) if is_adjective or re.fullmatch(rf"{_VULGAR}|\d/\d", number) else pool(many, ones)


def _amount(wording: Wording, number: str, noun: str) -> Ways:
    return _parts_of_one(wording, number) if re.fullmatch(_FRACTION, number) else wording.amount(number, noun)


def _parts_of_one(wording: Wording, fraction: str) -> Ways:
    plain = unicodedata.normalize("NFKC", re.sub(f"(?={_VULGAR})", " ", fraction))
    *whole, numerator, denominator = re.findall(r"\d+", plain)
    return wording.fraction(int(numerator), int(denominator), *whole)


def _number(wording: Wording, span: RuleMatch) -> Ways:
    ways = wording.bare(span)
    if " " in span[0]:  # the space may part two numbers as well as the thousands of one
        ways = pool(ways, combine(*map(span.read, span[0].split())))
    is_bracketed = span.before.endswith("(") and span.after.startswith(")")
    may_be_a_note = is_bracketed or (len(span[0]) < 3 and re.search("[a-z]{3}$", span.before))
    return pool(ways, [""] if may_be_a_note else [])


def _fraction(wording: Wording, span: RuleMatch) -> Ways:
    simple = re.fullmatch(r"(\d+)/(\d+)", span[0])
    return [] if simple and int(simple[1]) >= int(simple[2]) else _parts_of_one(wording, span[0])


def _names(wording: Wording, unit: str) -> tuple[Ways, str]:
    """Return a unit's names, and the scale that is written in front of a currency, as in M€."""
    if names := wording.units[unit] or wording.currencies[unit]:
        return names, ""
    cuts = (cut for cut in range(len(unit)) if wording.scales[unit[:cut]] and wording.currencies[unit[cut:]])
    return next(((wording.currencies[unit[cut:]], unit[:cut]) for cut in cuts), ([], ""))


def _is_adjective(wording: Wording, span: RuleMatch) -> bool:
    return span.previous.lower() in wording.singular_after and bool(span.following)


def _measure(wording: Wording, span: RuleMatch) -> Ways:
    names, scale = _names(wording, span["unit"])
    ways = count(wording, span["number"], names, scale, _is_adjective(wording, span))
    return pool(ways, combine(_amount(wording, span["number"], "")[:1], _as_letters(wording, span["unit"])))


def _unit_by_itself(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say a unit that a space or a hyphen parts from its number."""
    names, scale = _names(wording, unit := span["unit"])
    number = re.findall(r"\d \d/\d|[\d.,'/¼-¾⅐-⅞]+", span.before)[-1]
    if scale:
        return combine(wording.before_noun(_agreeing(wording.scales[scale], number)), plural(names))
    ways = _agreeing([name.replace("{n}", "") for name in names], number, span.before.endswith("-"))
    if unit.lower() in wording.also_words and not span[0].endswith("."):
        return pool([unit], ways)
    return pool(ways, _as_letters(wording, unit))


def _as_letters(wording: Wording, unit: str) -> Ways:
    is_short = unit.isascii() and unit.isalpha() and len(unit) < 4
    return wording.letters(unit)[:1] if is_short else []


def _money(wording: Wording, span: RuleMatch) -> Ways:
    is_a_word = span["currency"].isalpha() and span["currency"].islower()
    if is_a_word or (span["first"] and not wording.currencies[span["first"]]):
        return []
    currency, number, scale = span["first"] or span["code"] or span["currency"], span["number"], span["scale"]
    unnamed = combine(
        _amount(wording, number, scale or span.following), _agreeing(wording.scales[scale], number) or [""]
    )
    named = {name for names in wording.currencies.entries.values() for name in (*singular(names), *plural(names))}
    if (
        named & set(re.findall(r"\w+", re.split("[,.;]", span.after.lower())[0])[:2]) or span.after[:1] in named
    ):  # $300 pesos
        return pool(unnamed, [] if scale else _price(wording, span, currency)[:1])
    if scale:
        return pool(count(wording, number, wording.currencies[currency], scale, _is_adjective(wording, span)), unnamed)
    return pool(_price(wording, span, currency), unnamed)


def _price_before_currency(wording: Wording, span: RuleMatch) -> Ways:
    return _price(wording, span, span["currency"])


def _price(wording: Wording, span: RuleMatch, currency: str) -> Ways:
    number, names, cent = span["number"], wording.currencies[currency], wording.hundredths[currency]
    whole, cents = parts.groups() if (parts := re.fullmatch(r"(.*)[.,'](\d\d)", number)) else (number, "00")
    if whole != "1" and span.following.lower() in wording.plural_before:
        names = plural(names)
    if cents == "00":
        return count(wording, whole or "0", names, is_adjective=_is_adjective(wording, span))
    cents, cent = cents.lstrip("0"), cent or wording.hundredths["$"]
    if not whole.strip("0"):
        return pool(count(wording, cents, cent), count(wording, number, names)[:2])
    unit = (singular if whole == "1" else plural)(names[:2])
    return fill(
        wording.prices,
        whole=wording.amount(whole, unit[0])[:2],
        unit=unit,
        cents=wording.amount(cents)[:1],
        cent=(singular if cents == "1" else plural)(cent),
        decimal=wording.amount(number)[:1],
    )


def _signed(wording: Wording, span: RuleMatch) -> Ways:
    return fill(wording.signs[span["sign"]], n=span.read(span["rest"]))


def _per(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say the slash of a rate, which stands soon after a number."""
    if not re.search(r"\d ?[^\s\d/]{0,8} ?$", span.before) or re.match(r" ?\d", span.after):
        return []
    names = singular(_names(wording, span["unit"])[0]) or [""]
    return combine(wording.per, [name.replace("{n}", "") for name in names[:2]])


def _power(wording: Wording, span: RuleMatch) -> Ways:
    exponent = span["plain"] or unicodedata.normalize("NFKC", span[0])
    named = wording.named_powers[exponent]
    ways = pool(named, fill(wording.powers, n=wording.amount(exponent)[:1]))
    return pool([""], ways) if re.search(r"\d{3}$", span.before) else pool(ways, [""])  # a year with a footnote


def _range(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say a range. A currency or a unit at one end may be said at either end, or at both."""
    first, second = _End(span["a"]), _End(span["b"])
    pairs = [(span["a"], span["b"])]
    if first.agrees_with(second):
        a, b = first.completed_by(second), second.completed_by(first)
        once = [(first.bare, b), (a, b)]
        if any("{n}" in name for name in wording.units[first.unit or second.unit]):  # it may be said before its number
            pairs.insert(1 if first.unit else 0, (a, second.bare))
        pairs = [*once, *pairs] if first.currency else [*pairs, *once]
    return pool(*(_linked(wording, span.read(a), span.read(b)) for a, b in dict.fromkeys(pairs)))


def _linked(wording: Wording, firsts: Ways, seconds: Ways) -> Ways:
    """Link the ways to say the two ends of a range. Both ends are likeliest to be said in the same manner."""
    alike = [fill(wording.ranges[:2], a=[a], b=[b]) for a, b in zip(firsts, seconds, strict=False)]
    return pool(fill(wording.ranges, a=firsts, b=seconds), *alike)


class _End:
    """One end of a range, divided into its sign, its currency, its digits and its unit."""

    def __init__(self, written: str) -> None:
        parts = re.fullmatch(r"([-+~<>≈±≤≥]?)([^\d.¼-¾⅐-⅞]*)([\d.,:/ ¼-¾⅐-⅞-]*[\d¼-¾⅐-⅞])(.*)", written)
        self.sign, self.currency, self.digits, self.unit = parts.groups() if parts else ("", "", written, "")

    @property
    def bare(self) -> str:
        return self.sign + self.digits

    def agrees_with(self, other: "_End") -> bool:
        return len({self.currency, other.currency} - {""}) < 2 and len({self.unit, other.unit} - {""}) < 2

    def completed_by(self, other: "_End") -> str:
        return self.sign + (self.currency or other.currency) + self.digits + (self.unit or other.unit)


def _pair(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say a score, a ratio, a chapter and verse, or two numbers around a slash."""
    templates = wording.slashes if span["link"] == "/" else wording.ratios
    a, b = (
        span.read(number.lstrip("0") if number.isdecimal() and number.strip("0") else number)
        for number in (span["a"], span["b"])
    )
    return fill(templates, a=a[:3], b=b[:3])
