"""Numbers in Chinese characters. Lists of readings have the likeliest first."""

import re

MAX_DIGITS = 16  # a longer number is read digit by digit
_DIGITS = "零一二三四五六七八九"
NUMBER = r"(?:[1-9]\d{0,2}(?:(?:,\d{3}){1,9}|(?: \d{3}){1,9})(?!\d)|\d+)(?:\.\d+)?"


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
    whole, point, fraction = re.sub("[, ]", "", text).partition(".")
    if len(whole) > MAX_DIGITS:
        return digits(text)
    plain = cardinal(int(whole))
    if text == "2":
        return ["两", "二"] if counts else ["二", "两"]
    ways = [re.sub("(?<![十零])二(?=[千万亿])", "两", plain), plain, re.sub("(?<![十零])二(?=[百千万亿])", "两", plain)]
    if point:
        return list(dict.fromkeys(f"{way}点{digits(fraction)[0]}" for way in ways))
    clipped = [way[:-1] for way in ways[::2] if re.search("(万.千|千.百|百.十)$", way)]  # 一千二 for 1200
    return list(dict.fromkeys([*ways, *clipped]))
