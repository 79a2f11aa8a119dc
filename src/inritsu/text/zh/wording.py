"""How Mandarin says written forms, in simplified characters. The spaces in a way mean nothing."""

import re
from collections.abc import Iterator
from functools import partial

from inritsu.text.forms.calendar import month_of_year
from inritsu.text.forms.grammar import Rule, RuleMatch
from inritsu.text.forms.reader import Reader
from inritsu.text.forms.ways import Spellings, Ways, combine, pool
from inritsu.text.forms.wording import Wording
from inritsu.text.written import HAN
from inritsu.text.zh import numbers

_MEASURE_WORDS = (
    "个位名人只条张本件次天年周岁种家台辆点分秒小块元角毛万亿千百倍米公斤吨度杯瓶份场项座片句双对层间所部首篇"
    "把支根颗头匹套碗遍趟口架艘封门节克里升亩美欧英港"
)
_UNITS = Spellings(
    """%:百分之{n}, ‰:千分之{n}, km:公里|千米, m:米, dm:分米, cm:厘米|公分, mm:毫米, µm:微米, nm:纳米,
    m²:平方米|平米|平, km²:平方公里|平方千米, cm²:平方厘米, m³:立方米|立方, cm³:立方厘米, ha:公顷, t:吨,
    kg:公斤|千克, g:克, mg:毫克, µg:微克, l:升, ml:毫升, h:小时|个小时, min:分|分钟, s:秒, ms:毫秒,
    km/h:公里每小时|每小时{n}公里|千米每小时|公里, m/s:米每秒|每秒{n}米, °c:摄氏度|度|摄氏{n}度,
    °f:华氏度|华氏{n}度, °:度, v:伏|伏特, kv:千伏, ma:毫安, mah:毫安时|毫安, w:瓦|万, kw:千瓦, kwh:千瓦时|度,
    mw:兆瓦, hz:赫兹, khz:千赫|千赫兹, mhz:兆赫|兆赫兹, ghz:吉赫|吉赫兹, db:分贝, kcal:千卡|大卡, mb:兆, k:千,
    pa:帕, kpa:千帕, mpa:兆帕, a m:上午{n}点|早上{n}点, p m:下午{n}点|晚上{n}点"""
)
_CURRENCIES = Spellings(
    """¥|rmb|cny:元|块|块钱|元人民币|人民币{n}元|日元, $|us$|usd:美元|美金|元|块, €|eur:欧元|欧, £|gbp:英镑|镑,
    hk$|hkd:港元|港币, nt$|twd:新台币{n}元|元|新台币|台币, jp¥|jpy:日元, ₩|krw:韩元"""
)
_SIGNS = Spellings(
    """-:负{n}|零下{n}|{n}|减{n}, +:正{n}|加{n}|{n}, ±:正负{n}, ≈:约{n}|约等于{n}, <:小于{n}|低于{n}, >:大于{n}|高于{n},
    ≤:小于等于{n}|不超过{n}, ≥:大于等于{n}|不低于{n}"""
)


class MandarinWording(Wording):
    number = numbers.NUMBER
    not_a_unit = "[GKMTSH](?![A-Za-z²³/])"  # as in 5G and 4K, which are said as in English
    has_spaces = False
    units, currencies, signs = _UNITS, _CURRENCIES, _SIGNS
    hundredths = Spellings("$:美分, ¥:分")
    scales = Spellings("千:千, 万|w:万, 亿:亿, 万亿:万亿, 百万:百万, 千万:千万")
    symbols = Spellings("+:加|多|, =:等于, ×:乘|乘以, ÷:除以, &:和, @:艾特, ≈:约等于, ≠:不等于, π:派")
    named_powers = Spellings("²:平方|的平方, ³:立方|的立方")
    months = tuple(f"{numbers.cardinal(month)}月" for month in range(1, 13))

    per = ("每", "一", "")
    by = ("乘", "乘以")
    before_last = ("",)
    point = ("点",)
    ranges = ("{a}到{b}", "{a}至{b}", "{a}比{b}", "{a}{b}", "{a}减{b}", "{a}杠{b}")
    ratios = ("{a}比{b}",)
    slashes = ("{b}分之{a}", "{a}{b}", "{a}杠{b}")
    prices = ("{decimal}{unit}",)
    dates = ("{year}年{month}{day}",)
    days = ("{month}{day}",)
    months_of_years = ("{year}年{month}",)
    powers = ("的{n}次方",)

    def amount(self, number: str, noun: str = "") -> Ways:
        return numbers.quantity(number, counts=bool(noun.strip()) and "分之" not in noun)

    def bare(self, span: RuleMatch) -> Ways:
        number, before, after = span[0], span.before.rstrip()[-1:], span.after.lstrip()[:1]
        counts = bool(after) and after in _MEASURE_WORDS and not span.after.startswith("年级")
        amounts = numbers.quantity(number, counts)
        if re.fullmatch(r"\d\d?\.\d\d?", number) and not counts:  # a discount, or a day such as 3.15
            return pool(self.digits(number)[:1], amounts) if after == "折" else pool(amounts, self.digits(number))
        if not number.isdecimal() or len(number) > numbers.MAX_DIGITS:
            return amounts
        one_by_one = self.digits(number)
        if before == "第" or (after in ("月", "日", "号") and len(number) < 3):
            return [numbers.cardinal(int(number))]
        if len(number) > 1 and number.startswith("0"):
            return pool(one_by_one, amounts[:1] if len(number) == 2 else [])
        if (after in ("年", "届", "级") and len(number) == 4) or (after == "后" and re.fullmatch(r"\d[05]", number)):
            return pool(one_by_one[:1], amounts)
        if len(number) > 6 and not counts and not number.endswith("000"):
            return pool(self.telephone(number), amounts[:1])
        return pool(
            amounts, one_by_one if len(number) > 1 and not (counts and after != "年" and len(number) < 3) else []
        )

    def digits(self, text: str) -> Ways:
        return numbers.digits(text)

    def telephone(self, text: str) -> Ways:
        return numbers.digits(text)[::-1]

    def fraction(self, numerator: int, denominator: int, whole: str = "") -> Ways:
        said = f"{numbers.cardinal(denominator)}分之{numbers.cardinal(numerator)}"
        return [f"{numbers.cardinal(int(whole))}又{said}" if whole else said]

    def clock(self, hour: int, minute: int) -> Ways:
        hours = pool([f"{numbers.quantity(str(one), counts=True)[0]}点" for one in (hour, hour % 12 or 12)])
        minutes = ("零" if minute < 10 else "") + numbers.cardinal(minute)
        named = {15: ["一刻"], 30: ["半"], 45: ["三刻"]}.get(minute, [])
        ways = combine(hours, [f"{minutes}分", minutes, *named] if minute else ["", "整", "钟"])
        return pool(ways, [f"{numbers.cardinal(hour)}时" + (f"{minutes}分" if minute else "")])

    def day(self, number: int) -> Ways:
        return combine([numbers.cardinal(number)], ["日", "号"])

    def year(self, digits: str) -> Ways:
        return numbers.digits(digits)[:1]

    def roman(self, span: RuleMatch, value: int) -> Ways:
        is_numeral = not span[0].isascii() or re.fullmatch("[IVX]{2,}", span[0]) or span.before.endswith("第")
        return [numbers.cardinal(value)] if is_numeral else []

    def own_rules(self) -> list[Rule]:
        return [
            Rule("[一二三四五六七八九]{1,3}[○◯Oo][○◯Oo一二三四五六七八九]{0,3}", _year_with_circles),
            Rule(r"(?P<year>(?:19|20)\d\d)[-/.](?P<month>0?[1-9]|1[0-2])", partial(month_of_year, self)),
            Rule(r"(?P<a>\d{1,3})[-:](?P<b>\d{1,3})", self._score),
            Rule(rf"(?<![\d℃C度])-(?P<rest>{self.number} ?(?:℃|°C?))", _below_zero),
            Rule(r"(?P<high>[1-9]\d{0,2})，(?P<low>\d{3})", _wide_comma),
            Rule(r"(?P<metres>[12])\.(?P<centimetres>\d\d?)(?:m|米)", self._height),
            Rule("(?<=[一二三四五六七八九十日月])[-~—](?=[一二三四五六七八九十周星])", lambda _: ["到", "至", ""]),
            Rule(r"[¥](?P<yuan>\d{1,6})\.(?P<jiao>[1-9])(?P<fen>\d?)", self._yuan),
            Rule(r"(?<=[A-Za-z\d])\.(?=(?:com|cn|net|org|edu|gov|txt|pdf)\b)|(?<=www)\.", lambda _: ["点"]),
        ]

    def _score(self, span: RuleMatch) -> Ways:
        """Return the way to say a score, where the words around two numbers show that they are no time or range."""
        is_score = re.search("比分|比例|比率|以$|战成|打成", span.before[-6:]) or re.match(".?[胜负败平]", span.after)
        return [f"{numbers.cardinal(int(span['a']))}比{numbers.cardinal(int(span['b']))}"] if is_score else []

    def _height(self, span: RuleMatch) -> Ways:
        as_decimal = combine(self.amount(f"{span['metres']}.{span['centimetres']}"), ["米"])
        return pool(
            as_decimal, combine(self.amount(span["metres"], "米")[:1], ["米"], self.digits(span["centimetres"])[:1])
        )

    def _yuan(self, span: RuleMatch) -> Ways:
        yuan, jiao, fen = self.amount(span["yuan"], "元")[:1], span["jiao"], span["fen"].strip("0")
        decimal = combine(self.amount(f"{span['yuan']}.{jiao}{fen}")[:1], ["元"])
        tenths, hundredths = self.digits(jiao)[:1], self.digits(fen)[:1]
        spoken = combine(yuan, ["块"], tenths, ["毛"] if fen else ["", "毛"], hundredths)
        return pool(decimal, spoken, combine(yuan, ["元"], tenths, ["角"], hundredths, ["分" if fen else ""]))


def _wide_comma(span: RuleMatch) -> Ways:
    """Return the ways to say digits around a Chinese comma, which parts two numbers or the thousands of one."""
    apart, whole = combine(span.read(span["high"]), span.read(span["low"])), span.read(span["high"] + span["low"])
    return pool(whole, apart) if span["low"].endswith("00") else pool(apart, whole)


def _below_zero(span: RuleMatch) -> Ways:
    return combine(["零下", "负"], span.read(span["rest"]))


def _year_with_circles(span: RuleMatch) -> Ways:
    is_year = len(span[0]) == 4 or not re.search("[Oo]", span[0])
    return [re.sub("[○◯Oo]", "零", span[0])] if is_year else []


_READER = Reader(MandarinWording())
_LETTER = rf"[^\W\d_{HAN}]"
_PLAIN = re.compile(f"(?P<han>[{HAN}]+)|(?P<latin>{_LETTER}+(?:['’]{_LETTER}+)*)")
_FORM = re.compile(f".+|{_PLAIN.pattern}")


def pieces(text: str) -> Iterator[tuple[re.Match[str], Ways]]:
    """Divide a text in simplified characters into written forms, each with the ways to say it, and runs of plain words.

    A match has the group `han` if it is plain Chinese, and `latin` if it is a word of another script.
    """
    start = 0
    for form in [*_READER.forms(text), None]:
        yield from ((match, []) for match in _PLAIN.finditer(text, start, form.start if form else len(text)))
        if form and (match := _FORM.match(text, form.start, form.stop)):
            yield match, pool([way.replace(" ", "") for way in form.ways])
            start = form.stop
