"""Read out signs that have a name, such as # and →."""

import re

from inritsu.text.ja.draft import (
    Draft,
    Way,
    any_of,
    ranked,
    said_as,
)

# The names of each sign. Open JTalk's own reading, which is mostly silence, is the likeliest.
_SIGNS = {
    "#": "シャープ ナンバー", "＃": "シャープ ナンバー", "♯": "シャープ", "♭": "フラット", "→": "から", "⇒": "から",
    "=": "イコール は", "＝": "イコール は", "+": "プラス", "＋": "プラス", "×": "バツ ペケ", "&": "と", "＆": "と",
    "@": "アットマーク", "＠": "アットマーク", "/": "スラッシュ", "／": "スラッシュ", "※": "コメ コメジルシ",
    "△": "サンカク", ">": "大なり", "＞": "大なり", "<": "小なり", "＜": "小なり",
}  # fmt: skip
_ALWAYS_SAID = {
    "∞": "無限大",
    "√": "ルート",
    "±": "プラスマイナス",
    "²": "の2乗",
    "³": "の3乗",
    "§": "セクション",
    "÷": "わる",
}
_SYMBOL = re.compile(rf"{any_of(_SIGNS, _ALWAYS_SAID)}|(?<![A-Za-z])(?i:vs)\.?(?![A-Za-z])")


def rewrite(draft: Draft) -> None:
    draft.rewrite(_SYMBOL, _symbol)


def _symbol(match: re.Match[str]) -> list[Way]:
    sign, before = match[0], match.string[: match.start()][-1:]
    if sign in _ALWAYS_SAID:
        return said_as(match, (_ALWAYS_SAID[sign], 0))
    if sign not in _SIGNS:
        return ranked(match, ["バーサス", "たい", "ブイエス"])
    in_name = sign in "#＃♯♭+＋" and re.match("[A-Za-z+＋]", before)  # C#, C++
    return said_as(match, (None, 1), *((name, 0 if in_name else 3) for name in _SIGNS[sign].split()))
