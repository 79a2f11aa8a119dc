"""Numbers, dates, times and money in Chinese characters. Lists of readings have the likeliest first."""

import re
from itertools import product

MAX_DIGITS = 16  # a longer number is read digit by digit
_DIGITS = "零一二三四五六七八九"
_MEASURES = "个位名人只条张本件次天年周岁种家台辆点分秒小块元角毛万亿千百倍米公斤吨度杯瓶份场项座片句双对层间所部首篇"
_CURRENCIES = {"¥": "元", "￥": "元", "$": "美元", "€": "欧元", "£": "英镑"}
_UNITS = {
    "km/h": "公里每小时", "km": "公里", "cm": "厘米", "mm": "毫米", "m²": "平方米", "kg": "公斤", "mg": "毫克",
    "ml": "毫升", "m": "米", "g": "克", "°C": "摄氏度", "℃": "摄氏度", "°": "度",
}  # fmt: skip
SYMBOLS = {"+": "加", "=": "等于", "×": "乘", "÷": "除以", "&": "和", "@": "艾特", "²": "平方"}
_NUMBER = r"(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d+)?"
EXPRESSION = re.compile(
    r"(?P<year>\d{4})(?P<mark>[-/.])(?P<month>0?[1-9]|1[0-2])(?P=mark)(?P<day>[0-3]?\d)(?!\d)"
    r"|(?P<hour>[01]?\d|2[0-4]):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?(?!\d)"
    r"|(?P<telephone>(?:\d{3,4}-)+\d{4,8}(?<!\b[12]\d{3}-[12]\d{3})(?<!\b\d{3}-\d{4}))"
    rf"|(?P<minus>(?<![\dA-Za-z])[-−])?(?P<currency>[{''.join(_CURRENCIES)}])?(?P<number>{_NUMBER})"
    rf"(?:(?P<link>[-–~～/:])(?P<other>{_NUMBER}))?(?P<scale>(?(currency)[万亿]*))"
    rf"(?P<unit>[%‰]|(?:{'|'.join(_UNITS)})(?![A-Za-z]))?"
)


def _combine(*parts: list[str]) -> list[str]:
    return list(dict.fromkeys(map("".join, product(*parts))))


def digits(text: str) -> list[str]:
    said = "".join(_DIGITS[int(digit)] for digit in text if digit.isdecimal())
    return list(dict.fromkeys([said, said.replace("一", "幺")]))


def cardinal(number: int) -> str:
    """Write a whole number in Chinese characters.

    >>> cardinal(15), cardinal(110), cardinal(100_2003), cardinal(3_0000_0500)
    ('十五', '一百一十', '一百万二千零三', '三亿零五百')
    """
    return re.sub("^一十", "十", _in_full(number))


def _in_full(number: int) -> str:
    for size, name in ((10**8, "亿"), (10**4, "万"), (1000, "千"), (100, "百"), (10, "十")):
        high, low = divmod(number, size)
        if high:
            gap = "零" if low < size // 10 else ""
            return _in_full(high) + name + (gap + _in_full(low) if low else "")
    return _DIGITS[number]


def quantity(text: str, counts: bool = False) -> list[str]:
    """Return the ways to say an amount. Two is 两 where it `counts` something, and before 千, 万 and 亿."""
    whole, point, fraction = text.replace(",", "").partition(".")
    if len(whole) > MAX_DIGITS:
        return digits(text)
    plain = cardinal(int(whole))
    if text == "2":
        return ["两", "二"] if counts else ["二", "两"]
    ways = [re.sub("(?<![十零])二(?=[千万亿])", "两", plain), plain, re.sub("(?<![十零])二(?=[百千万亿])", "两", plain)]
    return _combine(ways, ["点" + digits(fraction)[0] if point else ""])


def readings(match: re.Match[str]) -> list[str]:
    """Return the ways to say a match of `EXPRESSION` in simplified text."""
    if match["year"]:
        date = f"{digits(match['year'])[0]}年{cardinal(int(match['month']))}月{cardinal(int(match['day']))}"
        return _combine([date], ["日", "号"])
    if match["hour"]:
        return _time(match)
    if match["telephone"]:
        return digits(match[0])[::-1]
    before, after = match.string[: match.start()].rstrip()[-1:], match.string[match.end() :].lstrip()[:1]
    number, other, unit = match["number"], match["other"], match["unit"] or ""
    counts = bool(match["currency"] or unit in _UNITS or (after and after in _MEASURES)) and before != "第"
    if match[0] == number and number.isdecimal():
        return _bare(number, after, counts)
    ways = quantity(number, counts)
    if match["link"] == "/":
        ways = _combine(quantity(other)[:1], ["分之"], ways[:1])
    elif match["link"] == ":":
        ways = _combine(ways[:1], ["比"], quantity(other)[:1])
    elif other and after == "年" and len(number) == 4:
        ways = _combine(digits(number)[:1], ["到", "至"], digits(other)[:1])
    elif other:
        ways = _combine(ways[:1], ["到", "至", "比"], quantity(other, counts)[:2])
    signs = ["负", "零下", ""] if match["minus"] else [""]
    if match["minus"] and unit in ("°C", "℃", "°"):
        signs = ["零下", "负"]
    share = {"%": "百分之", "‰": "千分之"}.get(unit, "")
    names = [_UNITS.get(unit, ""), "度"] if unit in ("°C", "℃") else [_UNITS.get(unit, "")]
    if match["currency"]:
        names = ["元", "块"] if _CURRENCIES[match["currency"]] == "元" else [_CURRENCIES[match["currency"]]]
    return _combine(signs, [share], ways, [match["scale"]], names)


def _bare(number: str, after: str, counts: bool) -> list[str]:
    """Return the ways to say a plain run of digits, which may be an amount, a year or a code."""
    amounts = quantity(number, counts)
    if after in ("月", "日", "号") and len(number) < 3:
        return amounts[:1]
    if len(number) > 1 and number.startswith("0"):
        return digits(number)
    if after == "年" and len(number) == 4:
        return [digits(number)[0], *amounts]
    if len(number) > 6 and not counts and not number.endswith("000"):
        return [*digits(number)[::-1], amounts[0]]
    return [*amounts, *digits(number)] if len(number) > 2 or (after == "年" and len(number) == 2) else amounts


def _time(match: re.Match[str]) -> list[str]:
    hour, minute = int(match["hour"]), int(match["minute"])
    hours = [f"{quantity(str(hour), counts=True)[0]}点"]
    minutes = ("零" if 0 < minute < 10 else "") + cardinal(minute)
    if match["second"]:
        return _combine(hours, [f"{minutes}分{cardinal(int(match['second']))}秒"])
    if minute == 0:
        return _combine(hours, ["", "整"])
    return _combine(hours, [f"{minutes}分", minutes, *(["半"] if minute == 30 else [])])
