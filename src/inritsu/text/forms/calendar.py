"""Times of day, durations, dates, and the short names of months and weekdays."""

import re
from collections.abc import Sequence
from functools import partial

from inritsu.text.forms.grammar import LETTER, POINT, Rule, RuleMatch
from inritsu.text.forms.quantities import DASH, count
from inritsu.text.forms.ways import Ways, combine, fill, pool
from inritsu.text.forms.wording import Wording

_AFTER_TIME = r"(?i:[ap]\.? ?m|h|hrs?|hs)"
_TIME = r"(?P<hour>[01]?\d|2[0-4])(?P<mark>[:.h])(?P<minute>[0-5]\d)"
_NAME = f"{LETTER}{{3,10}}"
_YEAR, _MONTH = r"(?P<year>(?:19|20)\d\d)", "(?P<month>0?[1-9]|1[0-2])"
_SHORTEST_NAME = 3  # letters


def rules(wording: Wording) -> list[Rule]:
    patterns = {
        f"{_TIME}(?:(?P<ending>{_AFTER_TIME}){POINT})?(?!{LETTER})": _time,
        r"(?:(?P<h>\d\d?):(?=\d\d:))?(?P<min>\d\d?):(?P<s>[0-5]\d(?:\.\d\d?)?)": _duration,
        r"(?P<year>[12]\d{3})(?P<mark>[-/.])(?P<a>\d\d?)(?P=mark)(?P<b>\d\d?)": _date,
        r"(?P<a>\d\d?)(?P<mark>[-/.])(?P<b>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)": _date,
        f"{_MONTH}/{_YEAR}": month_of_year,
        rf"(?P<day>\d\d?)[-/](?P<month>{_NAME})\.?[-/](?P<year>\d{{4}}|\d\d)": _date_with_name,
        rf"(?P<a>{_NAME})\.? ?{DASH} ?(?P<b>{_NAME}){POINT}": _range_of_names,
        f"(?P<name>{LETTER}{{3,5}}){POINT}": _short_name,
    }
    return [Rule(pattern, partial(ways, wording)) for pattern, ways in patterns.items()]


def doubtful_rules(wording: Wording) -> list[Rule]:
    """Return the rules for parts of dates, which are likelier to be fractions or ranges: 9/11, 2009-10."""
    return [
        Rule(r"(?P<a>\d\d?)/(?P<b>\d\d?)", lambda span: _dates(wording, span, wording.days, "")[:4]),
        Rule(f"{_YEAR}[/.-]{_MONTH}", partial(month_of_year, wording)),
    ]


def full_name(names: Sequence[str], written: str) -> str:
    """Return the month or weekday that is written in full or cut short, or "" if there is none."""
    found = (name for name in names if len(written) >= _SHORTEST_NAME and name.startswith(written.lower()))
    return next(found, "")


def _time(wording: Wording, span: RuleMatch) -> Ways:
    has_ending = span["ending"] or re.match(rf" {_AFTER_TIME}\b", span.after)
    if span["mark"] == "." and not (has_ending or span.previous.lower() in wording.before_times):
        return []
    hour, minute = int(span["hour"]), int(span["minute"])
    times = wording.clock(hour, minute)
    if has_ending and not minute:
        times = sorted(times, key=lambda way: way.count(" "))  # nine a.m. rather than nine o'clock a.m.
    return combine(times, wording.after_time(span["ending"]) if span["ending"] else [""])


def _duration(wording: Wording, span: RuleMatch) -> Ways:
    numbers = {unit: re.sub(r"^0(?=\d)", "", span[unit]) for unit in ("h", "min", "s") if span[unit].strip("0")}
    *larger, last = [count(wording, number, wording.units[unit])[:1] for unit, number in numbers.items()] or [[]]
    in_full = combine(*larger, wording.before_last if larger else [""], last)
    if not span["h"]:
        return in_full
    clock, seconds = wording.clock(int(span["h"]), int(span["min"])), span.read(span["s"])[:1]
    return pool(combine(clock[:1], last) if "s" in numbers else clock, in_full, combine(clock[:1], seconds))


def _date(wording: Wording, span: RuleMatch) -> Ways:
    return _dates(wording, span, wording.dates, span["year"])


def _dates(wording: Wording, span: RuleMatch, templates: Sequence[str], year: str) -> Ways:
    """Return the ways to say a date, in each order of day and month that is possible."""
    orders = [(int(span["a"]), int(span["b"])), (int(span["b"]), int(span["a"]))]
    if len(year) == 4 and span[0].startswith(year):
        orders = orders[:1]
    elif wording.is_day_first:
        orders.reverse()
    years = wording.year(year) if year else []
    possible = [(wording.months[month - 1], day) for month, day in orders if 0 < month < 13 and 0 < day < 32]
    return pool(*(fill(templates, year=years, month=[month], day=wording.day(day)) for month, day in possible))


def month_of_year(wording: Wording, span: RuleMatch) -> Ways:
    return fill(
        wording.months_of_years, year=wording.year(span["year"]), month=[wording.months[int(span["month"]) - 1]]
    )


def _date_with_name(wording: Wording, span: RuleMatch) -> Ways:
    month, day = full_name(wording.months, span["month"]), wording.day(int(span["day"]))
    return fill(wording.dates, year=wording.year(span["year"]), month=[month], day=day) if month else []


def _range_of_names(wording: Wording, span: RuleMatch) -> Ways:
    for names in (wording.weekdays, wording.months):
        if (first := full_name(names, span["a"])) and (last := full_name(names, span["b"])):
            return fill(wording.ranges, a=[first], b=[last])
    return []


def _short_name(wording: Wording, span: RuleMatch) -> Ways:
    """Return the ways to say Jan or Sat beside a number. Anywhere else, those are likelier to be words."""
    written = span["name"]
    name = full_name([*wording.months, *wording.weekdays], written)
    is_dated = re.match(r"\.?,? ?\d", span.after) or re.search(rf"\d({wording.ordinal_ending})?( de)? ?$", span.before)
    is_marked = written.istitle() or span[0].endswith(".") or (wording.is_day_first and name in wording.months)
    return [name, written] if name and name != written.lower() and is_dated and is_marked else []
