"""Dates and times, and the fractions and ratios that look like them."""

import re
import unicodedata

from inritsu.text.ja import openjtalk
from inritsu.text.ja.draft import WAVE, Draft, Way, ranked, said_as

_NUMBER_START = r"(?<![\d.．/／:：])"
_ERAS = {"M": "明治", "T": "大正", "S": "昭和", "H": "平成", "R": "令和"}
_HALF_DAYS = {"a": "午前", "p": "午後"}
_DATE = re.compile(
    rf"{_NUMBER_START}(\d{{4}}|(?<![A-Za-z])[MTSHR]\d\d?|\d\d(?=/))"  # 2024, R6 or 24
    r"([-/／.．－−])(\d\d?)\2(\d\d?)(?![\d/／]|[.．-]\d)"
)
_MONTH = re.compile(rf"{_NUMBER_START}((?:19|20)\d\d)[/／](\d\d?)(?![\d/／])|(?<![A-Za-z])([MTSHR])(\d\d?)(?=年)")
_CLOCK = re.compile(
    rf"(?i)(?:(?<![a-z])([ap])\.?m\.? ?)?{_NUMBER_START}(\d{{1,3}})[:：](\d{{1,3}})(?:[:：](\d\d?))?(?![\d:：])"
    r"(?: ?([ap])\.?m(?![a-z])\.?)?(?:分|時(?![点間]))?"
)
_HOUR = re.compile(r"(?i)(?<![\d.a-z])(\d\d?) ?([ap])\.?m(?![a-z])\.?|(?<![a-z])([ap])m ?(?=\d\d?時)")
_SLASHED = re.compile(rf"{_NUMBER_START}(\d{{1,6}})[/／⁄](\d{{1,6}})(?![\d/／])|(\d*)([¼-¾⅐-⅞])")
_PADDED = re.compile(r"(?<![\d.．,，])0(\d)(?=[年月日時分秒話回章])")

# What stands around 3/4 when it is a day, and when it is a fraction.
_BEFORE_DAY = re.compile(rf"([{WAVE}年]|日[はの]|締め?切り?は|から)$")
_AFTER_DAY = re.compile(rf"から|まで|以[降前]|付|現在|[{WAVE}]| ?[月火水木金土日]曜| ?\d+時|に(?![なす減縮分切薄])|は")
_BEFORE_FRACTION = re.compile("の$|[大小]さじ$|約$")
_AFTER_FRACTION = re.compile("カップ|個|本|枚|量|倍|程度|ほど|以[上下]|拍子")
# Words of proportion. One of these right beside the digits shows that they are a fraction or a ratio.
_PROPORTION = "比率?|割合|[確倍]?率|縮尺|スケール|サイズ|大きさ|長さ|量"
_BEFORE_PROPORTION = re.compile(f"(?:{_PROPORTION}|全体|うち)[はがをもの]?[、 ]?(?:約|およそ)?$")
_AFTER_PROPORTION = re.compile(f"(?:ほど|程度|くらい)?(?:の|という)?(?:{_PROPORTION})|を占|に(?:相当|[過す]ぎ|減|縮)")


def rewrite(draft: Draft) -> None:
    draft.rewrite(_DATE, _date)
    draft.rewrite(_MONTH, _month)
    draft.rewrite(_CLOCK, _clock)
    draft.rewrite(_HOUR, _hour)
    draft.rewrite(_SLASHED, _slashed)
    draft.rewrite(_PADDED, _padded)


def _date(match: re.Match[str]) -> list[Way]:
    year, _, month, day = match.groups()
    if not _is_day(month, day):
        return []
    rest = f"年{int(month)}月{int(day)}日"
    if year[0] in _ERAS:
        years = [f"{_ERAS[year[0]]}{int(year[1:])}"]
    elif len(year) == 4:
        years = [year]
    else:
        years = [f"20{year}", year]
    return [*ranked(match, [year + rest for year in years]), Way(4)]


def _month(match: re.Match[str]) -> list[Way]:
    """Return the ways to read a month such as 2024/3, or an era's year such as the R6 of R6年."""
    year, month, era, era_year = match.groups()
    if era:
        return said_as(match, (f"{_ERAS[era]}{int(era_year)}", 0), (None, 3))
    if not _is_day(month, "1"):
        return []
    return said_as(match, (f"{year}年{int(month)}月", 0), (None, 4))


def _clock(match: re.Match[str]) -> list[Way]:
    """Return the ways to read digits with a colon: a time of day, a length of time or a ratio."""
    half_before, hour_digits, minute_digits, second_digits, half_after = match.groups()
    hour, minute, second = int(hour_digits), int(minute_digits), int(second_digits or 0)
    ratio = "対".join(str(int(digits)) for digits in (hour_digits, minute_digits, second_digits) if digits)
    if len(minute_digits) != 2 or minute > 59:
        return said_as(match, (ratio, 0), (None, 3), (ratio.replace("対", "の"), 4))

    half_day = _HALF_DAYS.get((half_before or half_after or "").lower(), "")
    minutes = f"{minute}分" if minute else ""
    seconds = f"{second}秒" if second else ""
    past = minutes + seconds
    ways = said_as(match, (f"{half_day}{hour}時{past}", 0 if hour <= 30 else 3))
    if match.start() == 0 and match.string.startswith(" ", match.end()):  # a time stamp, as in a video's transcript
        ways += said_as(match, ("", -1 if hour_digits.startswith("0") else 1))
    if minute == 30 and not second:
        ways += said_as(match, (f"{half_day}{hour}時半", 1))
    if half_day:
        return ways + said_as(match, (f"{hour}時{past}", 3))

    if 12 < hour < 24:
        ways += said_as(match, (f"午後{hour - 12}時{past}", 4), (f"{hour - 12}時{past}", 4))
    duration = f"{hour}時間{past}" if second_digits else f"{hour}分{minute}秒"
    is_ratio = _is_proportion(match) and not (minute_digits.startswith("0") or hour_digits.startswith("0"))
    return ways + said_as(match, (duration, 2), (ratio, -1 if is_ratio else 4))


def _is_proportion(match: re.Match[str]) -> bool:
    """Return whether a word of proportion is beside the match. Part of a word, as 比 is of 日比谷, does not count."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    if found := _BEFORE_PROPORTION.search(before):
        return not any(e.fields[2] == "固有名詞" and e.stop > found.start() for e in openjtalk.best(before))
    found = _AFTER_PROPORTION.match(after)
    return found is not None and any(e.stop == found.end() or e.fields[1] == "動詞" for e in openjtalk.best(after)[:4])


def _hour(match: re.Match[str]) -> list[Way]:
    """Return the ways to read an hour such as 3pm, or the PM of PM3時."""
    hour, half_after, half_before = match.groups()
    half_day = _HALF_DAYS[(half_after or half_before).lower()]
    return said_as(match, (f"{half_day}{hour}時" if hour else half_day, 0), (None, 3))


def _slashed(match: re.Match[str]) -> list[Way]:
    """Return the ways to read 3/4 and the like. The words around it say whether a fraction or a date is likelier."""
    top_digits, bottom_digits, whole, vulgar_fraction = match.groups()
    if vulgar_fraction:
        fraction = "分の".join(reversed(unicodedata.normalize("NFKC", vulgar_fraction).split("⁄")))
        return said_as(match, (f"{whole}と{fraction}" if whole else fraction, 0))

    top, bottom = int(top_digits), int(bottom_digits)
    ways = said_as(match, (f"{bottom}分の{top}", 1), (None, 4))
    if (top, bottom) == (1, 2):
        ways += said_as(match, ("半分", 4))
    if _is_day(top_digits, bottom_digits):
        is_padded = top_digits.startswith("0") or bottom_digits.startswith("0")
        is_odd_fraction = top >= bottom or (bottom > 10 and top > 1)
        is_day = is_padded or (
            not (_is_proportion(match) or _is_amount(match)) and (is_odd_fraction or _stands_as_day(match))
        )
        ways += said_as(match, (f"{top}月{bottom}日", 0 if is_day else 2))
    return ways


def _is_amount(match: re.Match[str]) -> bool:
    """Return whether the match has a unit after it, or is a share of something other than time: ケーキの3/12を."""
    before, after = openjtalk.best(match.string[: match.start()])[-2:], match.string[match.end() :]
    has_unit = any(
        e.fields[3] == "助数詞" and e.fields[0][0] not in "日分号付" for e in openjtalk.best("3" + after)[1:2]
    )
    is_part = len(before) == 2 and before[1].fields[0] == "の" and before[0].fields[2] in ("一般", "サ変接続")
    return has_unit or (is_part and after.startswith(("を", "が")))


def _stands_as_day(match: re.Match[str]) -> bool:
    before, after = match.string[: match.start()], match.string[match.end() :]
    if _BEFORE_FRACTION.search(before) or _AFTER_FRACTION.match(after):
        return False
    return bool(_BEFORE_DAY.search(before) or _AFTER_DAY.match(after))


def _padded(match: re.Match[str]) -> list[Way]:
    """Drop the leading zero of a number such as 01月."""
    return said_as(match, (match[1], 0), (None, 4))


def _is_day(month: str, day: str) -> bool:
    return 1 <= int(month) <= 12 and 1 <= int(day) <= 31
