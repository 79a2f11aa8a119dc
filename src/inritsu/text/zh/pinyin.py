"""Pinyin syllables, and their initials and finals."""

import re
from collections.abc import Sequence
from itertools import pairwise

import pypinyin  # noqa: F401  # whole, before its modules: two threads that start with those can deadlock
from pypinyin.contrib.tone_convert import to_finals_tone3, to_initials, to_tone3

from inritsu.utterance import Mora, Phone

INITIAL = re.compile("[bpmfdtnlgkhjqxrzcs]|[zcs]h")
FINAL = re.compile(
    "(a|o|e|i|u|v|ii|iii|er|ai|ei|ao|ou|an|en|ang|eng|ong|ia|ie|io|iao|iou|ian|in|iang|ing|iong|ua|uo|uai|uei|uan|uen"
    "|uang|ueng|ve|van|vn)[1-5]?"
)
# Interjections that are not in the table of syllables, each with the nearest syllable that is.
_IRREGULAR = {"n": "en", "ng": "en", "m": "mu", "hm": "hen", "hng": "heng", "ê": "ei", "wong": "weng"}
# How pinyin spells an initial and a full final, as substitutions in order.
_SPELLING = (
    ("i+$", "i"), ("^v", "yu"), ("(?<=[jqx])v", "u"), ("^i(?=n|$)", "yi"), ("^i", "y"), ("^u$", "wu"), ("^u", "w"),
    ("iou", "iu"), ("uei", "ui"), ("uen$", "un"),
)  # fmt: skip
NEUTRAL = 5
_ERHUA = "er5"  # the phone that ends a syllable such as nar3


def syllable(pinyin: str) -> Mora:
    """Split a pinyin syllable into its initial and its final.

    Finals are written in full, with v for ü, and ii and iii for the vowels of zi and zhi. Erhua adds er5.

    >>> [[phone.symbol for phone in syllable(one).phones] for one in ("liu2", "yu3", "shi4", "de5", "nar3")]
    [['l', 'iou2'], ['v3'], ['sh', 'iii4'], ['d', 'e5'], ['n', 'a3', 'er5']]
    """
    if is_erhua(pinyin):
        return Mora(pinyin, (*syllable(without_erhua(pinyin)).phones, Phone(_ERHUA)))
    letters = pinyin.rstrip("12345")
    tone, letters = pinyin[len(letters) :], _IRREGULAR.get(letters, letters)
    initial, final = to_initials(letters), "io" if letters == "yo" else to_finals_tone3(letters)
    if final == "i" and initial[:1] in ("z", "c", "s", "r"):
        final = "ii" if initial in ("z", "c", "s") else "iii"
    return Mora(pinyin, tuple(Phone(symbol) for symbol in (initial, final + tone) if symbol))


def is_syllable(text: str) -> bool:
    symbols = [phone.symbol for phone in syllable(text).phones] if re.fullmatch("[a-zü]+[1-5]", text) else [""]
    return FINAL.fullmatch(symbols[-1]) is not None


def numbered(text: str) -> str:
    """Return a syllable with its tone as a number and with v for ü. One with no tone is neutral.

    >>> numbered("lǜ"), numbered("ma"), numbered("Nu:3")
    ('lv4', 'ma5', 'nv3')
    """
    text = text.lower().replace("u:", "v").replace("ü", "v")
    return text if text[-1:].isdecimal() else to_tone3(text, neutral_tone_with_five=True)


def is_erhua(pinyin: str) -> bool:
    return pinyin[-2:-1] == "r" and pinyin[:-1] not in ("er", "r")


def with_erhua(pinyin: str) -> str:
    return f"{pinyin[:-1]}r{pinyin[-1]}"


def without_erhua(pinyin: str) -> str:
    return pinyin[:-2] + pinyin[-1] if is_erhua(pinyin) else pinyin


def tone_of(mora: Mora) -> int:
    """Return the tone of a syllable, or 0 for what has none, such as an English word."""
    finals = (phone.symbol for phone in mora.phones if FINAL.fullmatch(phone.symbol) and phone.symbol[-1].isdecimal())
    return int(next(finals, "0")[-1])


def spelled(mora: Mora) -> str:
    """Return a syllable in pinyin, even if a lexicon or a list of fillers gave it as phones.

    >>> [spelled(from_lexicon(phones.split())[0]) for phones in ("l iou2", "j van3", "uei4", "i1", "sh iii4")]
    ['liu2', 'juan3', 'wei4', 'yi1', 'shi4']
    """
    if not (tone := tone_of(mora)):
        return mora.text
    if mora.text[:-1] in _IRREGULAR or is_erhua(mora.text):
        return mora.text
    letters = "".join(_symbols(mora)).rstrip("12345")
    for pattern, spelling in _SPELLING:
        letters = re.sub(pattern, spelling, letters)
    return f"{letters}{tone}"


def _symbols(mora: Mora) -> list[str]:
    return [phone.symbol for phone in mora.phones]


def respelled(mora: Mora, pinyin: str) -> Mora:
    """Return another syllable over the same time. The phones keep their edges if there are as many."""
    symbols = _symbols(syllable(pinyin))
    edges = [*(phone.start for phone in mora.phones), mora.end]
    if len(symbols) != len(mora.phones):
        edges = [round(mora.start + (mora.end - mora.start) * i / len(symbols), 4) for i in range(len(symbols))]
        edges.append(mora.end)
    return Mora(pinyin, tuple(Phone(symbol, *span) for symbol, span in zip(symbols, pairwise(edges), strict=True)))


def with_tone(mora: Mora, tone: int) -> Mora:
    """Return the syllable with another tone. What has no tone, such as an English word, stays as it is."""
    return respelled(mora, f"{spelled(mora)[:-1]}{tone}") if tone_of(mora) and 1 <= tone <= NEUTRAL else mora


def from_lexicon(symbols: Sequence[str]) -> tuple[Mora, ...]:
    """Return the syllables of a lexicon's entry, given as syllables, `zhong1 guo2`, or as phones, `zh ong1 g uo2`."""
    syllables, phones = [], list[Phone]()
    for symbol in symbols:
        is_whole = is_syllable(symbol) and not FINAL.fullmatch(symbol)
        phones += syllable(symbol).phones if is_whole else [Phone(symbol)]
        if not INITIAL.fullmatch(symbol):
            syllables.append(Mora(symbol if is_whole else "".join(phone.symbol for phone in phones), tuple(phones)))
            phones = []
    return (*syllables, Mora(phones[0].symbol, tuple(phones))) if phones else tuple(syllables)
