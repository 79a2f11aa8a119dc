"""Characters that stand for others: compatibility forms, loose voicing marks and variant kanji."""

import html
import re
import unicodedata

from inritsu.text.ja import openjtalk
from inritsu.text.ja.draft import KANJI, Draft, DraftEdit, Way, said_as

UNKNOWN = "〓"  # stands for a private or undecodable character

# Anything but printable ASCII, kana, the common kanji and Japanese punctuation, or a letter with marks after it.
_ODD = re.compile(r"\s+|[^\s](?:[\u0300-\u036f\u3099-\u309cﾞﾟ]+)|[^!-~、。々「-』ぁ-ゖァ-ー\u4e00-\u9fff]")
# The characters that NFKC turns into what is said. NFKC would spoil the rest: ～, …, ℃, ², and the brackets of ruby.
_COMPATIBLE = re.compile(
    "[０-９Ａ-Ｚａ-ｚ｡-ﾝ\u2f00-\u2fdf\u2e9f\u2ef3\u3038-\u303a\u3192-\u319f\u3220-\u32ff\u3300-\u33ff\uf900-\ufb06"
    "\u249c-\u24e9\ufe10-\ufe6b\U0001d400-\U0001d7ff\U0001f110-\U0001f251\U0002f800-\U0002fa1fℓ№℡\u2126\u212a\u212bゟヿ]"
)
_VOICING = str.maketrans("゛゜ﾞﾟ", "\u3099\u309a\u3099\u309a")
# Radicals that PDFs put for kanji and that NFKC leaves, and kanji that Open JTalk's own table of variants lacks.
_SAME = dict(
    zip(
        "⺠⻁⻄⻑⻘⻝⻡⻢⻣⻤⻥⻦⻨⻩⻫⻭⻯⻲⺟⻆⻉⻋⻔⻗⻛⻜⻞⻟⺩⺼⺝⺣⺡⺅⺖⺘𠮟剝頰塡𠮷髙﨑𡈽俱吞姸屛幷瘦繫噓鷗ㇷㇰㇱㇲㇳㇴㇵㇶㇸㇹㇺㇻㇼㇽㇾㇿ〜",
        "民虎西長青食首馬骨鬼魚鳥麦黄斉歯竜亀母角貝車門雨風飛食食王月月火水人心手叱剥頬填吉高崎土倶呑妍屏并痩繋嘘鴎フクシストヌハヒヘホムラリルレロ〜",
        strict=True,
    )
)
_SAME |= {"㈱": "株式会社", "㈲": "有限会社", "㈳": "社団法人", "㈶": "財団法人", "㈹": "代表", "№": "No.", "℡": "TEL"}
_SAME |= {
    "\ufffd": UNKNOWN,
    "〰": "〜",
    "∼": "〜",
    "〻": "々",
    "ゔ": "ヴ",
    "™": "",
    "®": "",
    "©": "",
    "㎖": "ml",
    "ℓ": "L",
}
_SAME |= {"ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "µ": "μ"}
_ESCAPE = re.compile(r"&(?:nbsp|amp|lt|gt|quot|#\d{2,6});|\x1b\[[\d;]*m")  # HTML entities, terminal colours
_REPEAT = re.compile("(..)(?:[〱〲]|[〳〴]〵|／[″”]?＼)")  # the long repeat mark of vertical writing
_KANJI_RUN = re.compile(f"[{KANJI}]+")
_CONTEXT = 3  # characters each side of a variant kanji


def plain(text: str) -> str:
    """Return the text with each character in its standard form, as the other rules see it."""
    draft = Draft(text)
    draft.rewrite(_ODD, _standard)
    return draft.text


def rewrite(draft: Draft) -> None:
    draft.rewrite(_ESCAPE, _unescaped)
    draft.rewrite(_ODD, _standard)
    draft.rewrite(_REPEAT, _repeated)


def rewrite_kanji(draft: Draft) -> None:
    draft.rewrite(_KANJI_RUN, _modern_kanji, over_fixed=True)


def _unescaped(match: re.Match[str]) -> list[Way]:
    return [
        Way(0, (DraftEdit(*match.span(), html.unescape(match[0]) if match[0][0] == "&" else "", is_notation=True),))
    ]


def _standard(match: re.Match[str]) -> list[Way]:
    if match[0].isspace():
        return said_as(match, (" ", 0))
    first, marks = match[0][0], match[0][1:].translate(_VOICING)
    text = _one_form(first)
    if marks and len(composed := unicodedata.normalize("NFC", text + marks[0])) == 1:
        text = _one_form(composed)  # otherwise the mark is for show, as in あ゛
    if not text:
        return [Way(0, (DraftEdit(*match.span(), held=0),))]
    if unicodedata.category(first) in ("No", "Nl") and text.isdecimal():  # ①② is not 12, nor ①3個 13個
        following = match.string[match.end() : match.end() + 1]
        if following.isnumeric() and not "一" <= following < "ꀀ":
            text += "、"
    return [] if text == match[0] else said_as(match, (text, 0))


def _one_form(character: str) -> str:
    category = unicodedata.category(character)
    if character in _SAME:
        return _SAME[character]
    if category in ("Cc", "Cf", "Cs", "Mn", "Me") or character in "゛゜ﾞﾟ":
        return ""
    if category == "Co":
        return UNKNOWN
    if re.match("[Ⅰ-ⅿ①-⒛⓪-⓿❶-➓₀-₉]", character):
        return str(int(unicodedata.numeric(character)))
    if re.match("[À-ɏḀ-ỿ]", character) and (bare := unicodedata.normalize("NFD", character)[0]).isascii():
        return bare
    if _COMPATIBLE.match(character):
        return unicodedata.normalize("NFKC", character).replace("∕", "/")
    return character


def _repeated(match: re.Match[str]) -> list[Way]:
    again = match[1]
    if re.search("[〲〴″”]", match[0]) and len(voiced := unicodedata.normalize("NFC", again[0] + "\u3099")) == 1:
        again = voiced + again[1]
    return [Way(0, (DraftEdit(match.end(1), match.end(), again),))]


def _modern_kanji(match: re.Match[str]) -> list[Way]:
    """Modernise old kanji if the dictionary then makes better sense of them: 國語 becomes 国語, but a name keeps 澤."""
    edits = tuple(
        DraftEdit(at, at + 1, modern)
        for at, kanji in enumerate(match[0], match.start())
        if not is_everyday(kanji) and is_everyday(modern := openjtalk.modern_kanji(kanji))
    )
    if not edits:
        return []
    start = max(0, match.start() - _CONTEXT)
    old = match.string[start : match.end() + _CONTEXT]
    replaced = {edit.start - start: edit.text for edit in edits}
    new = "".join(replaced.get(i) or character for i, character in enumerate(old))
    better = openjtalk.strangeness(new) < openjtalk.strangeness(old)
    return [Way(0 if better else 4, edits), Way(2)]


def is_everyday(kanji: str) -> bool:
    """Return whether a kanji is in the first level of JIS X 0208, which holds the common ones."""
    code = kanji.encode("euc_jp", errors="ignore")
    return len(code) == 2 and code[0] < 0xD0
