"""Dates and times, and the fractions and ratios that look like them."""

import re
import unicodedata

from inritsu.text.ja.draft import (
    WAVE,
    Draft,
    Way,
    ranked,
    said_as,
)

_ALONE = r"(?<![\d.．/／:：])"
_ERAS = {"M": "明治", "T": "大正", "S": "昭和", "H": "平成", "R": "令和"}
_DATE = re.compile(
    rf"{_ALONE}(\d{{4}}|(?<![A-Za-z])[MTSHR]\d\d?|\d\d(?=/))"  # 2024, R6 or 24
    r"([-/／.．－−])(\d\d?)\2(\d\d?)(?![\d/／]|[.．-]\d)"
)
_MONTH = re.compile(rf"{_ALONE}((?:19|20)\d\d)[/／](\d\d?)(?![\d/／])|(?<![A-Za-z])([MTSHR])(\d\d?)(?=年)")
_CLOCK = re.compile(
    rf"(?i)(?:(?<![a-z])([ap])\.?m\.? ?)?{_ALONE}(\d{{1,3}})[:：](\d{{1,3}})(?:[:：](\d\d?))?(?![\d:：])"
    r"(?: ?([ap])\.?m(?![a-z])\.?)?(?:分|時(?![点間]))?"
)
_HOUR = re.compile(r"(?i)(?<![\d.a-z])(\d\d?) ?([ap])\.?m(?![a-z])\.?|(?<![a-z])([ap])m ?(?=\d\d?時)")
_SLASHED = re.compile(rf"{_ALONE}(\d{{1,6}})[/／⁄](\d{{1,6}})(?![\d/／])|(\d*)([¼-¾⅐-⅞])")
_PADDED = re.compile(r"(?<![\d.．,，])0(\d)(?=[年月日時分秒話回章])")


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
    years = (
        [f"{_ERAS[year[0]]}{int(year[1:])}"] if year[0] in _ERAS else [year] if len(year) == 4 else [f"20{year}", year]
    )
    return [*ranked(match, [year + rest for year in years]), Way(4)]


def _month(match: re.Match[str]) -> list[Way]:
    if match[3]:
        return said_as(match, (f"{_ERAS[match[3]]}{int(match[4])}", 0), (None, 3))
    return said_as(match, (f"{match[1]}年{int(match[2])}月", 0), (None, 4)) if _is_day(match[2], "1") else []


def _clock(match: re.Match[str]) -> list[Way]:
    """A time of day, a length of time or a ratio."""
    half, hour, minute, second = (match[1] or match[5] or "").lower(), int(match[2]), int(match[3]), match[4]
    ratio = "対".join(str(int(part)) for part in match.group(2, 3, 4) if part)
    if len(match[3]) != 2 or minute > 59:
        return said_as(match, (ratio, 0), (None, 3), (ratio.replace("対", "の"), 4))
    noon = {"a": "午前", "p": "午後", "": ""}[half]
    seconds = f"{int(second)}秒" if second and int(second) else ""
    rest = f"{minute}分" * bool(minute) + seconds
    is_stamp = match.start() == 0 and match.string.startswith(" ", match.end())  # as in a video's transcript
    is_ratio = re.search("比|割合", match.string) and not half
    return said_as(
        match,
        (f"{noon}{hour}時{rest}", 0 if hour <= 30 else 3),
        *[("", -1 if match[2].startswith("0") else 1)] * is_stamp,
        *[(f"{noon}{hour}時半", 1)] * (minute == 30 and not seconds),
        *[(f"{hour}時{rest}", 3)] * bool(noon),
        *[(f"{lead}{hour - 12}時{rest}", 4) for lead in ("午後", "")] * (12 < hour < 24 and not noon),
        *[(f"{hour}時間{rest}" if second else f"{hour}分{minute}秒", 2), (ratio, -1 if is_ratio else 4)] * (not noon),
    )


def _hour(match: re.Match[str]) -> list[Way]:
    noon = "午前" if (match[2] or match[3]).lower() == "a" else "午後"
    return said_as(match, (f"{noon}{match[1]}時" if match[1] else noon, 0), (None, 3))


def _slashed(match: re.Match[str]) -> list[Way]:
    """3/4 is a fraction or a day, by what stands around it."""
    if match[4]:
        fraction = "分の".join(reversed(unicodedata.normalize("NFKC", match[4]).split("⁄")))
        return said_as(match, (f"{match[3]}と{fraction}" if match[3] else fraction, 0))
    top, bottom = int(match[1]), int(match[2])
    before, after = match.string[: match.start()], match.string[match.end() :]
    ways = said_as(match, (f"{bottom}分の{top}", 1), (None, 4))
    if top * 2 == bottom == 2:
        ways += said_as(match, ("半分", 4))
    if _is_day(match[1], match[2]):
        as_day = re.match(
            rf"から|まで|以[降前]|付|現在|[{WAVE}]| ?[月火水木金土日]曜| ?\d+時|に(?![なす減縮分切薄])|は", after
        )
        as_day = as_day or re.search(rf"([{WAVE}年]|日[はの]|締め?切り?は|から)$", before)
        as_share = re.search("の$|[大小]さじ$|約$", before) or re.match(
            "カップ|個|本|枚|量|倍|程度|ほど|以[上下]|拍子", after
        )
        odd_share = top >= bottom or (bottom > 10 and top > 1) or "0" in (match[1][0], match[2][0])
        ways += said_as(match, (f"{top}月{bottom}日", 0 if odd_share or (as_day and not as_share) else 2))
    return ways


def _padded(match: re.Match[str]) -> list[Way]:
    """01月."""
    return said_as(match, (match[1], 0), (None, 4))


def _is_day(month: str, day: str) -> bool:
    return 1 <= int(month) <= 12 and 1 <= int(day) <= 31
