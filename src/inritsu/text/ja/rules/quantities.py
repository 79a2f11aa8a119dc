"""Prices, units, arithmetic, ranges and signs. Open JTalk reads the numerals themselves."""

import re

from inritsu.text.ja import kana
from inritsu.text.ja.draft import (
    JAPANESE,
    KANJI,
    KATAKANA,
    MINUS,
    WAVE,
    Draft,
    DraftEdit,
    Way,
    any_of,
    ranked,
    said_as,
)

_NUMBER = r"\d+(?:[,，]\d{3})*(?:[.．]\d+)?"
_CURRENCIES = {
    "¥": "円", "￥": "円", "\\": "円", "$": "ドル", "＄": "ドル", "US$": "ドル", "€": "ユーロ", "£": "ポンド",
    "￡": "ポンド", "₩": "ウォン", "￦": "ウォン", "₹": "ルピー", "₽": "ルーブル", "฿": "バーツ", "₿": "ビットコイン",
    "¢": "セント", "JPY": "円", "USD": "ドル", "EUR": "ユーロ",
}  # fmt: skip
# Each unit's readings, the likeliest first.
_UNITS = {
    unit: readings.split()
    for units, readings in {
        "km": "キロメートル キロ", "m": "メートル メーター", "cm": "センチメートル センチ", "mm": "ミリメートル ミリ",
        "μm": "マイクロメートル ミクロン", "nm": "ナノメートル ナノ", "in inch": "インチ", "ft": "フィート",
        "ha": "ヘクタール", "kg Kg KG": "キログラム キロ", "g": "グラム", "mg": "ミリグラム ミリ",
        "μg": "マイクログラム", "t": "トン", "lb lbs": "ポンド", "oz": "オンス", "L l": "リットル リッター エル",
        "ml mL": "ミリリットル ミリ", "dl dL": "デシリットル", "kl kL": "キロリットル", "cc": "シーシー",
        "cal": "カロリー", "kcal": "キロカロリー カロリー", "m2 m²": "平方メートル 平米",
        "km2 km²": "平方キロメートル 平方キロ", "cm2 cm²": "平方センチメートル 平方センチ",
        "mm2 mm²": "平方ミリメートル 平方ミリ", "m3 m³": "立方メートル リューベー",
        "cm3 cm³": "立方センチメートル 立方センチ", "h hr": "時間 アワー", "min": "分", "s sec": "秒",
        "ms": "ミリ秒 ミリセック", "Hz": "ヘルツ", "kHz": "キロヘルツ", "MHz": "メガヘルツ", "GHz": "ギガヘルツ",
        "dB": "デシベル デービー", "W": "ワット", "kW": "キロワット", "MW": "メガワット",
        "Wh": "ワットアワー ワット時", "kWh": "キロワットアワー キロワット時", "V": "ボルト", "kV": "キロボルト",
        "mA": "ミリアンペア", "mAh": "ミリアンペアアワー ミリアンペア", "Ω": "オーム", "kΩ": "キロオーム",
        "Pa": "パスカル", "hPa": "ヘクトパスカル", "kPa": "キロパスカル", "kJ": "キロジュール",
        "mmHg": "ミリメートルエイチジー ミリ", "KB kB": "キロバイト キロ", "MB": "メガバイト メガ",
        "GB": "ギガバイト ギガ", "TB": "テラバイト テラ", "bit": "ビット", "kbps": "キロビーピーエス",
        "Mbps": "メガビーピーエス メガ", "Gbps": "ギガビーピーエス ギガ", "px": "ピクセル", "pt": "ポイント",
        "fps": "エフピーエス フレーム", "rpm": "アールピーエム 回転", "ppm": "ピーピーエム", "mol": "モル",
        "℃ °C ºC ˚C 度C": "度 度C", "℉ °F": "度 度F", "° º ˚": "度", "% ％": "パーセント パー",
    }.items()
    for unit in units.split()
}  # fmt: skip
_LETTER_UNITS = {
    "A": "アンペア",
    "G": "ギガ",
    "K": "ケルビン",
    "k": "キロ",
    "M": "メガ",
    "N": "ニュートン",
    "F": "階",
    "P": "ページ",
}
_SPEEDS = {"h": ("毎時", "時速"), "s": ("毎秒", "秒速"), "min": ("毎分", "分速")}
_OPERATORS = {
    "+": ("たす", "プラス"), "＋": ("たす", "プラス"), "×": ("かける",), "*": ("かける",), "＊": ("かける",),
    "x": ("かける",), "÷": ("わる",), "=": ("は", "イコール"), "＝": ("は", "イコール"), "<": ("小なり",),
    ">": ("大なり",), "→": ("から",), "≒": ("ニアリーイコール",), "≠": ("ノットイコール",), "≦": ("小なりイコール",),
    "≧": ("大なりイコール",),
}  # fmt: skip
_PRICE = re.compile(
    rf"({any_of(_CURRENCIES)}) ?({_NUMBER}(?:[千万億兆]+\d*)*)(?:円|[-ー](?![\d¥￥$]))?"  # ¥1,980-
    rf"|(?<=\d) ?({any_of(_CURRENCIES)})(?![A-Za-z])"  # 20$
)
_UNIT_NAMES = any_of(_UNITS, _LETTER_UNITS)
_MEASURE = re.compile(
    rf"(?<![A-Za-z\d.])({_NUMBER}[万億]?) ?({_UNIT_NAMES})(?:[/／]({_UNIT_NAMES}|[日人個本回月年]))?(?![A-Za-z])"
    rf"(?!(?<=[A-Z])\d)"
)
_TELEPHONE = re.compile(r"(?<![\dー])(?:\d{2,4}ー\d{2,4}|\d{3})ー\d{4}(?![\dー])")  # with ー for its hyphens
_POWER = re.compile(r"(?<=\d)\^(\d+)")
_ARITHMETIC = re.compile(
    rf"(?<=[\d²³)）]) ?({any_of(_OPERATORS)}|[{MINUS}](?=[\d .+＋×*÷{MINUS}]+[=＝])) ?(?=[\d(（?？{MINUS}])"
)
_COUNTER = rf"(?:[かヶヵカケ][月所国]|[{KANJI}]{{1,2}}|[{KATAKANA}ー]{{2,10}}|[つ%％℃°]|[A-Za-z]{{1,4}})"
_RANGE = re.compile(
    rf"(?<![\d{MINUS}])(?P<low>{_NUMBER})(?P<own_counter>{_COUNTER})?(?: ?[月火水木金土日]曜日?)?半?"
    rf"(?P<mark> ?[{WAVE}―—{MINUS}] ?|ー(?=\d))"
    rf"(?=(?:午[前後]|翌|約|[{MINUS}]|マイナス|[{KANJI}]{{2}}(?=\d+年))?"
    rf"(?P<high>{_NUMBER})(?:{_COUNTER}\d+)*(?P<counter>{_COUNTER})?(?P<next>.?))"
)
_OPEN_RANGE = re.compile(
    rf"\d{_COUNTER}?([{WAVE}])(?![\d{WAVE}])"  # 10時〜
    rf"|(?<![{JAPANESE}\d{WAVE}])([{WAVE}])(\d+{_COUNTER})"  # 〜5人
)
_SIGN = re.compile(rf"(?<![A-Za-z\d{MINUS}+＋)）])([{MINUS}+＋▲△±]|(?<=[はがで])ー) ?(?=[¥￥$]?\d)")


def rewrite(draft: Draft) -> None:
    draft.rewrite(_TELEPHONE, lambda match: said_as(match, (match[0].replace("ー", "-"), 0)))
    draft.rewrite(_PRICE, _price)
    draft.rewrite(_MEASURE, _measure)
    draft.rewrite(_POWER, _power)
    draft.rewrite(_ARITHMETIC, _arithmetic)
    draft.rewrite(_RANGE, _range)
    draft.rewrite(_OPEN_RANGE, _open_range)
    draft.rewrite(_SIGN, _sign)


def _price(match: re.Match[str]) -> list[Way]:
    if match[3]:
        return said_as(match, (_CURRENCIES[match[3]], 0))
    currency = _CURRENCIES[match[1]]
    if (cents := re.fullmatch(r"(.+)[.．](\d\d)", match[2])) and currency in ("ドル", "ユーロ"):
        in_cents = f"{int(cents[2])}セント" if int(cents[2]) else ""
        return ranked(match, [f"{cents[1]}{currency}{in_cents}", match[2] + currency])
    return said_as(match, (match[2] + currency, 0), (match[2], 4))


def _measure(match: re.Match[str]) -> list[Way]:
    number, unit, per = match.groups()

    def unit_as(text: str, cost: float) -> Way:
        return Way(cost, (DraftEdit(match.end(1), match.end(), text),))

    if unit in _LETTER_UNITS and not per:
        return [Way(0), unit_as(_LETTER_UNITS[unit], -1 if unit == "F" else 2)]
    names = _UNITS.get(unit) or [_LETTER_UNITS[unit]]
    if not per:
        ways = [unit_as(name, rank) for rank, name in enumerate(names)]
        if unit.isascii() and unit.isalpha():
            ways.append(unit_as(kana.spell_out(unit), 4))
        return ways
    each, speed = _SPEEDS.get(per, ("パー" + _UNITS.get(per, [per])[0], ""))
    told = bool(speed) and re.search("[時分秒風]速.{0,3}$", match.string[: match.start()]) is not None
    ways = [unit_as(name + each, 1 + rank) for rank, name in enumerate(names)]
    ways += [
        unit_as(name, (0 if told else 2) + rank / 2) for rank, name in enumerate(names[:: -1 if unit == "km" else 1])
    ]
    ways += said_as(match, *((f"{speed}{number}{name}", 2) for name in names if speed and not told))
    if per == "h":
        ways.append(unit_as(f"{names[-1]}パーアワー", 4))
    return ways


def _power(match: re.Match[str]) -> list[Way]:
    return said_as(match, (f"の{match[1]}乗", 0))


def _arithmetic(match: re.Match[str]) -> list[Way]:
    names = _OPERATORS.get(match[1], ("ひく", "マイナス"))
    return ranked(match, [f"{name} " if name == "は" else name for name in names])


def _range(match: re.Match[str]) -> list[Way]:
    """Return the ways to read a range such as 3〜5人. With a hyphen, it may also be a score or the like."""
    is_hyphen, counter, end = re.search(f"[{MINUS}]", match["mark"]), match["counter"] or "", match.start("next")
    is_postal = (len(match["low"]), len(match["high"])) == (3, 4) and not counter
    if is_hyphen and (is_postal or re.match(f"[{MINUS}]", match["next"])):
        return []

    def way(text: str, cost: float, *more: DraftEdit) -> Way:
        return Way(cost, (DraftEdit(*match.span("mark"), text), *more))

    ways = [way("から", 0), way("、", 3)]
    if counter and not match.string.startswith("まで", end):
        ways.append(way("から", 3, DraftEdit(end, end, "まで")))
    if match["own_counter"]:
        return ways
    if counter:
        ways.append(way(f"{counter}から", 2))
    if is_hyphen:
        low, high = (float(re.sub("[,，]", "", number).replace("．", ".")) for number in match.group("low", "high"))
        is_score = re.search("勝|負|敗|試合|スコア|点|リード|引き?分", match.string) and high < 200
        is_range = low < high and (counter or low > 1000) and not re.match("[勝負敗]", counter)
        ways.append(way("対", -1 if is_score and not is_range else 1))
        ways += [way("の", 1 if is_range or is_score else -0.5), way("ひく", 4)]
    return ways


def _open_range(match: re.Match[str]) -> list[Way]:
    """Return the ways to read a range with one end, such as 10時〜 or 〜5人."""
    if match[2]:
        return [Way(0, (DraftEdit(*match.span(2), ""), DraftEdit(match.end(), match.end(), "まで"))), Way(1)]
    drawn_out = re.match("[！!？?っッ]", match.string[match.end() :])
    return [Way(0, (DraftEdit(*match.span(1), "から"),)), Way(-1 if drawn_out else 2)]


def _sign(match: re.Match[str]) -> list[Way]:
    if match[1] in "+＋±":
        return ranked(match, ["プラスマイナス", "プラマイ"] if match[1] == "±" else ["プラス", "たす", ""])
    is_bullet = match.start() == 0 and match[0].endswith(" ")
    ways = said_as(match, ("マイナス", 0), (" ", -1 if is_bullet else 3))
    if re.match(r"[\d.]+度", match.string[match.end() :]):
        ways += said_as(match, ("氷点下", 2), ("零下", 3))
    return ways
