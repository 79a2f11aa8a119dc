"""Irregular counters, and numbers that are names or codes."""

import re

from inritsu.text.ja import openjtalk
from inritsu.text.ja.draft import (
    KANJI,
    KATAKANA,
    MINUS,
    Draft,
    DraftEdit,
    Way,
    any_of,
    said_as,
)

# Counters after which 1 and 2 may be ひと and ふた.
_NATIVE = {
    "組": "クミ", "箱": "ハコ", "袋": "フクロ", "皿": "サラ", "粒": "ツブ", "口": "クチ", "言": "コト", "晩": "バン",
    "月": "ツキ", "束": "タバ", "桁": "ケタ", "駅": "エキ", "品": "シナ", "棟": "ムネ", "株": "カブ", "坪": "ツボ",
    "山": "ヤマ", "缶": "カン", "部屋": "ヘヤ", "切れ": "キレ", "通り": "トーリ", "回り": "マワリ", "試合": "シアイ",
    "種": "クサ", "間": "マ", "度": "タビ", "色": "イロ", "玉": "タマ", "房": "フサ", "枠": "ワク", "手間": "テマ",
    "パック": "パック", "ケース": "ケース",
}  # fmt: skip
# Readings of a number and its counter, with their costs. Open JTalk's own reading costs 1.
_IRREGULAR: dict[str, dict[str, float]] = {
    "20歳": {"ハタチ": 0}, "20才": {"ハタチ": 0}, "10つ": {"トー": 0}, "0時": {"レージ": 0},
    "1日": {"ツイタチ": 2, "イチニチ": 2}, "2日": {"ニニチ": 5}, "7日": {"シチニチ": 4, "ナナニチ": 4},
    "17日": {"ジューナナニチ": 2}, "27日": {"ニジューナナニチ": 2}, "14日": {"ジューヨンニチ": 4},
    "24日": {"ニジューヨンニチ": 4}, "1人": {"ヒトリ": 2, "イチニン": 4}, "2人": {"フタリ": 2, "ニニン": 4},
    "1人前": {"イチニンマエ": 2}, "2人前": {"ニニンマエ": 0, "フタリマエ": 3}, "2人組": {"フタリグミ": 0},
    "3階": {"サンカイ": 2}, "3軒": {"サンケン": 3}, "3足": {"サンソク": 2}, "3分": {"サンフン": 3, "サンブ": 4},
    "4分": {"ヨンフン": 2, "ヨンプン": 2}, "8分": {"ハップン": 2}, "8本": {"ハチホン": 2, "ハッポン": 2},
    "8匹": {"ハチヒキ": 2, "ハッピキ": 2}, "8杯": {"ハチハイ": 2, "ハッパイ": 2}, "3羽": {"サンバ": 2, "サンワ": 2},
    "6羽": {"ロッパ": 2}, "10羽": {"ジュッパ": 2}, "4番": {"ヨバン": 3}, "1組": {"ヒトクミ": 0.5, "イックミ": 3},
}  # fmt: skip
_DIGITS = ("ゼロ", "イチ", "ニー", "サン", "ヨン", "ゴー", "ロク", "ナナ", "ハチ", "キュー")
_ENGLISH = (
    "ゼロ", "ワン", "ツー", "スリー", "フォー", "ファイブ", "シックス", "セブン", "エイト", "ナイン", "テン",
    "イレブン", "トゥエルブ", "サーティーン", "フォーティーン", "フィフティーン", "シックスティーン",
    "セブンティーン", "エイティーン", "ナインティーン",
)  # fmt: skip
_ORDINALS = (
    "ゼロ", "ファースト", "セカンド", "サード", "フォース", "フィフス", "シックスス", "セブンス", "エイス",
    "ナインス", "テンス",
)  # fmt: skip
_SPACE = re.compile(r"(?<=\d) (?=(\d+))")
_VERSUS = re.compile(r"(?<=\d)対(?=\d)")
_BETWEEN_DIGITS = re.compile(
    rf"(?<![\d{MINUS}])\d+(?:[{MINUS}]\d+){{2,}}|(?<![\d{MINUS}])\d{{3}}[{MINUS}]\d{{4}}(?!\d)"
)
_ORDINAL = re.compile(
    r"(?<![\dA-Za-z])(\d\d?)(?:st|nd|rd|th)(?![a-z])"  # 1st
    r"|(?<![A-Za-z])(No|NO|no|[Vv]ol|[Vv]er|[vp])(?:\. ?)?(?=\d)"  # No.1
)
_COUNTED = re.compile(rf"(?<![\d.．,，第])(?:({any_of(_IRREGULAR)})|([12])({any_of(_NATIVE)}))")
_IN_A_NAME = re.compile(rf"(?:(?<=[A-Za-z{KATAKANA}ー])|(?<=[A-Za-z][ -]))\d\d?(?![\d.,{KANJI}{KATAKANA}つ])")
_CODE = re.compile(rf"(?<![\d.．,，{MINUS}])\d{{3,6}}(?=[番号便系型]|[^\d.．,，{KANJI}{KATAKANA}{MINUS}]|$)")


def rewrite(draft: Draft) -> None:
    draft.rewrite(_SPACE, _space)
    draft.rewrite(_VERSUS, lambda match: [Way(0, (DraftEdit(*match.span(), reading="タイ"),))])
    draft.rewrite(_BETWEEN_DIGITS, _between_digits)
    draft.rewrite(_ORDINAL, _ordinal)
    draft.rewrite(_COUNTED, _counted)
    draft.rewrite(_IN_A_NAME, _in_a_name)
    draft.rewrite(_CODE, _code)


def _space(match: re.Match[str]) -> list[Way]:
    """Keep spaced numbers apart, since Open JTalk would read 1 2 3 as 123. But 10 000 is one number."""
    return said_as(match, ("、 ", 0), ("", -1 if match[1] == "000" else 2 if len(match[1]) == 3 else 6))


def _between_digits(match: re.Match[str]) -> list[Way]:
    """Return the ways to read hyphenated digits: a telephone number, a postal code or an address."""
    groups = re.split(f"[{MINUS}]", match[0])
    digits = ["".join(_DIGITS[int(digit)] for digit in group) for group in groups]
    if max(map(len, groups)) < 3:
        return said_as(match, ("の".join(groups), 0), (None, 2), (f"{groups[0]}丁目{'の'.join(groups[1:])}", 3))
    return said_as(match, (None, 0), ("の".join(digits), 1), ("、".join(digits), 2))


def _ordinal(match: re.Match[str]) -> list[Way]:
    if match[1]:
        number = int(match[1])
        return said_as(match, (_ORDINALS[number] if number < len(_ORDINALS) else match[1], 0), (None, 4))
    name = {"no": "ナンバー", "vol": "ボリューム", "ver": "バージョン", "v": "バージョン", "p": "ページ"}[
        match[2].lower()
    ]
    return said_as(match, (name, 0), (None, 2))


def _counted(match: re.Match[str]) -> list[Way]:
    if match[1]:
        followed = re.match("代|台|未満|以[上下]|間", match.string[match.end() :])  # 20歳代 is にじゅっさいだい
        readings = {reading: cost or 2 * bool(followed) for reading, cost in _IRREGULAR[match[1]].items()}
    else:
        native, borrowed = ("ヒト", "イチ") if match[2] == "1" else ("フタ", "ニ")
        readings = {native + _NATIVE[match[3]]: 4 if match[3] in "月度間種" else 2, borrowed + _NATIVE[match[3]]: 4}
    return [Way(1), *(Way(cost, (DraftEdit(*match.span(), reading=reading),)) for reading, cost in readings.items())]


def _in_a_name(match: re.Match[str]) -> list[Way]:
    """Offer the English reading of a number in a name, such as Windows 10.

    The English reading is the likelier if the dictionary lists the whole name with it, as it lists ベストテン.
    """
    if int(match[0]) >= len(_ENGLISH):
        return []
    english = _ENGLISH[int(match[0])]
    name = re.split(f"[^{KATAKANA}ー]", match.string[: match.start()])[-1]
    is_set_phrase = bool(name) and any(e.fields[2] != "固有名詞" for e in openjtalk.look_up(name + english))
    return said_as(match, (None, 0), (english, -1 if is_set_phrase else 1))


def _code(match: re.Match[str]) -> list[Way]:
    """Offer to read a number that counts nothing digit by digit."""
    digits = "".join(_DIGITS[int(digit)] for digit in match[0])
    return said_as(match, (None, 0), (digits, 3), (digits.replace("ゼロ", "マル"), 3))
