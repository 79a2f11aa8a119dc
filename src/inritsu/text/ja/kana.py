"""Kana, morae and Open JTalk's phones."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from inritsu.utterance import Mora, Phone, Word

VOWELS = ("a", "i", "u", "e", "o")
MORA_ENDS = frozenset((*VOWELS, "A", "I", "U", "E", "O", "N", "cl"))
SONORANTS = frozenset((*VOWELS, "N", "m", "my", "n", "ny", "w", "y"))
VOICELESS_CONSONANTS = frozenset(("k", "ky", "kw", "s", "sh", "t", "ty", "ch", "ts", "h", "hy", "f", "fy", "p", "py"))
VOICELESS = VOICELESS_CONSONANTS | {"A", "I", "U", "E", "O", "cl"}
LONG = "ー"
DEVOICED = "’"  # Open JTalk writes this after a devoiced mora

# For each consonant, its morae with a, i, u, e and o.
_ROWS = {
    "": "ア イ ウ エ オ",          "k": "カ キ ク ケ コ",          "g": "ガ ギ グ ゲ ゴ",
    "s": "サ スィ ス セ ソ",       "z": "ザ ズィ ズ ゼ ゾ",        "t": "タ ティ トゥ テ ト",
    "d": "ダ ディ ドゥ デ ド",     "n": "ナ ニ ヌ ネ ノ",          "h": "ハ ヒ - ヘ ホ",
    "b": "バ ビ ブ ベ ボ",         "p": "パ ピ プ ペ ポ",          "m": "マ ミ ム メ モ",
    "r": "ラ リ ル レ ロ",         "y": "ヤ - ユ イェ ヨ",         "w": "ワ ウィ - ウェ ウォ",
    "f": "ファ フィ フ フェ フォ", "v": "ヴァ ヴィ ヴ ヴェ ヴォ",  "sh": "シャ シ シュ シェ ショ",
    "j": "ジャ ジ ジュ ジェ ジョ", "ch": "チャ チ チュ チェ チョ", "ts": "ツァ ツィ ツ ツェ ツォ",
    "ky": "キャ - キュ キェ キョ", "gy": "ギャ - ギュ ギェ ギョ",  "ny": "ニャ - ニュ ニェ ニョ",
    "hy": "ヒャ - ヒュ ヒェ ヒョ", "by": "ビャ - ビュ ビェ ビョ",  "py": "ピャ - ピュ ピェ ピョ",
    "my": "ミャ - ミュ ミェ ミョ", "ry": "リャ - リュ リェ リョ",  "ty": "テャ - テュ - テョ",
    "dy": "デャ - デュ デェ デョ", "fy": "- - フュ - -",
    "kw": "クァ クィ クゥ クェ クォ", "gw": "グァ グィ グゥ グェ グォ",
}  # fmt: skip
_SPELLINGS = {
    "ァ": "ア", "ィ": "イ", "ゥ": "ウ", "ェ": "エ", "ォ": "オ", "ャ": "ヤ", "ュ": "ユ", "ョ": "ヨ", "ヮ": "ワ",
    "ヵ": "カ", "ヶ": "ケ", "ヰ": "イ", "ヱ": "エ", "ヲ": "オ", "ヂ": "ジ", "ヅ": "ズ",
    "ヂャ": "ジャ", "ヂュ": "ジュ", "ヂョ": "ジョ", "ヴャ": "ビャ", "ヴュ": "ビュ", "ヴョ": "ビョ",
    "クヮ": "クァ", "グヮ": "グァ", "シィ": "スィ",
}  # fmt: skip

_PHONES: dict[str, tuple[str, ...]] = {"ン": ("N",), "ッ": ("cl",)} | {
    kana: (consonant, vowel) if consonant else (vowel,)
    for consonant, row in _ROWS.items()
    for kana, vowel in zip(row.split(), VOWELS, strict=True)
    if kana != "-"
}
_KANA = {phones: kana for kana, phones in _PHONES.items()}
_PHONES |= {spelling: _PHONES[kana] for spelling, kana in _SPELLINGS.items()}
_MORA = re.compile(f"({'|'.join(sorted([*_PHONES, LONG], key=len, reverse=True))})({DEVOICED}?)")
_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_TO_HIRAGANA = {katakana: hiragana for hiragana, katakana in _TO_KATAKANA.items() if chr(katakana) not in "ヴヵヶ"}
_ALL_KANA = re.compile("[ぁ-ゖァ-ヶー]+")
_SECOND_HALF = re.compile(
    "ー|(?<=[オコゴソゾトドノホボポモヨョロ])[ウオ]|(?<=[エケゲセゼテデネヘベペメレェ])[イエ]"
    "|(?<=[ウクグスズツヌフブプムユュル])ウ"
    "|(?<=[イキギシジチニヒビピミリィ])イ|(?<=[アカガサザタダナハバパマヤャラワァ])ア"
)
_ALIKE = str.maketrans("ヲヂヅァィゥェォ", "オジズアイウエオ")
_LETTER_NAMES = (
    "エー", "ビー", "シー", "ディー", "イー", "エフ", "ジー", "エイチ", "アイ", "ジェー", "ケー", "エル", "エム",
    "エヌ", "オー", "ピー", "キュー", "アール", "エス", "ティー", "ユー", "ブイ", "ダブリュー", "エックス",
    "ワイ", "ゼット",
)  # fmt: skip


def katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def is_kana(text: str) -> bool:
    return _ALL_KANA.fullmatch(text) is not None


def spell_out(letters: str) -> str:
    """Return the names of Latin letters, in katakana.

    >>> spell_out("Gnu")
    'ジーエヌユー'
    """
    return "".join(_LETTER_NAMES[ord(letter) - ord("a")] for letter in letters.lower() if "a" <= letter <= "z")


def widen(text: str) -> str:
    """Make half-width kana full-width. NFKC over the whole text would also spoil Ⅲ, ℃ and ～."""
    return re.sub("[｡-ﾟ]+", lambda match: unicodedata.normalize("NFKC", match[0]), text)


def loosely(reading: str) -> str:
    """Simplify a reading for comparison, dropping the second half of each long vowel however it is spelled.

    >>> loosely("トウキョウ") == loosely("トーキョー")
    True
    """
    return _SECOND_HALF.sub("", reading).translate(_ALIKE)


@lru_cache(maxsize=8192)
def to_morae(pronunciation: str, previous: Mora | None = None) -> tuple[Mora, ...]:
    """Split katakana into morae. ー repeats the last phone, which may be that of the mora `previous`.

    >>> [[phone.symbol for phone in mora.phones] for mora in to_morae("キョーシ’ツ")]
    [['ky', 'o'], ['o'], ['sh', 'I'], ['ts', 'u']]
    """
    morae = []
    for kana, devoiced in _MORA.findall(pronunciation):
        if kana != LONG:
            *onset, last = _PHONES[kana]
        elif previous is not None:
            onset, last = [], voiced(previous.phones[-1].symbol)
        else:
            continue
        previous = Mora(kana, tuple(map(Phone, (*onset, last.upper() if devoiced and last in VOWELS else last))))
        morae.append(previous)
    return tuple(morae)


def from_phones(symbols: Iterable[str]) -> Mora | None:
    """Return the mora that these phones make, or None if Japanese has no such mora."""
    phones = tuple(map(Phone, symbols))
    kana = _KANA.get(tuple(voiced(phone.symbol) for phone in phones))
    return Mora(kana, phones) if kana else None


def voiced(symbol: str) -> str:
    return symbol.lower() if symbol.lower() in VOWELS else symbol


@lru_cache(maxsize=1024)
def sound(mora: Mora) -> str:
    """Return the key by which morae count as the same reading: "shi" for シ, whether devoiced or not."""
    return "".join(voiced(phone.symbol) for phone in mora.phones)


def sounds(words: Iterable[Word]) -> tuple[str, ...]:
    return tuple(sound(mora) for word in words for mora in word.morae)
