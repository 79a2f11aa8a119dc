"""The readings of Chinese words, by pypinyin, and pinyin as initials and finals."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from pypinyin import Style, lazy_pinyin
from pypinyin.constants import PHRASES_DICT, PINYIN_DICT
from pypinyin.contrib.tone_convert import to_finals_tone3, to_initials, to_tone3

from inritsu.utterance import Mora, Phone

INITIAL = re.compile("[bpmfdtnlgkhjqxrzcs]|[zcs]h")
FINAL = re.compile(
    "(a|o|e|i|u|v|ii|iii|er|ai|ei|ao|ou|an|en|ang|eng|ong|ia|ie|io|iao|iou|ian|in|iang|ing|iong|ua|uo|uai|uei|uan|uen"
    "|uang|ueng|ve|van|vn)[1-5]?"
)
# Interjections that are not in the table of syllables, each with the nearest syllable that is.
_IRREGULAR = {"n": "en", "ng": "en", "m": "mu", "hm": "hen", "hng": "heng", "ê": "ei", "wong": "weng"}
# Readings that the dictionary of phrases lacks: the standard of Taiwan, and the spoken forms of some common words.
_ALSO = {
    "和": "han4", "垃": "le4", "圾": "se4", "括": "gua1", "携": "xi1", "蜗": "gua1", "暂": "zhan4", "液": "yi4",
    "谁": "shei2", "这": "zhei4", "那": "nei4", "哪": "nei3", "熟": "shou2", "血": "xie3", "的": "di4", "地": "de5",
}  # fmt: skip
_IN_A_PHRASE = 4.0  # nats more for another reading, where the dictionary has the whole word
_LEAST_SHARE = 0.01


def syllable(pinyin: str) -> Mora:
    """Split a pinyin syllable into its initial and its final.

    Finals are written in full, with v for ü, and ii and iii for the vowels of zi and zhi.

    >>> [[phone.symbol for phone in syllable(one).phones] for one in ("liu2", "yu3", "shi4", "de5")]
    [['l', 'iou2'], ['v3'], ['sh', 'iii4'], ['d', 'e5']]
    """
    letters = pinyin.rstrip("12345")
    tone, letters = pinyin[len(letters) :], _IRREGULAR.get(letters, letters)
    initial, final = to_initials(letters), "io" if letters == "yo" else to_finals_tone3(letters)
    if final == "i" and initial[:1] in ("z", "c", "s", "r"):
        final = "ii" if initial in ("z", "c", "s") else "iii"
    return Mora(pinyin, tuple(Phone(symbol) for symbol in (initial, final + tone) if symbol))


def is_syllable(text: str) -> bool:
    symbols = [phone.symbol for phone in syllable(text).phones] if re.fullmatch("[a-zü]+[1-5]", text) else [""]
    return FINAL.fullmatch(symbols[-1]) is not None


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


def is_known(character: str) -> bool:
    return ord(character) in PINYIN_DICT


def readings(word: str) -> Iterator[tuple[list[str], float]]:
    """Yield the readings of a word of known, simplified characters, each with its cost in nats.

    The likeliest comes first. Each of the others changes the reading of one character.

    The aligner does not hear tones, so a reading that differs only in its tone is not offered.
    """
    best = lazy_pinyin(word, Style.TONE3, neutral_tone_with_five=True)
    yield best, 0.0
    for i, character in enumerate(word):
        offered = {best[i][:-1]}
        for other, share in _other_readings(character):
            if other[:-1] not in offered and share >= _LEAST_SHARE:
                offered.add(other[:-1])
                yield [*best[:i], other, *best[i + 1 :]], _IN_A_PHRASE * (word in PHRASES_DICT) - math.log(share / 2)


def _other_readings(character: str) -> list[tuple[str, float]]:
    """Return a character's readings, each with its share of the phrases that have the character.

    Phrases are counted because the dictionary of characters also has many readings that nobody says today.
    """
    usual, *rare = PINYIN_DICT[ord(character)].split(",")
    counts = _attested()[character] if rare else Counter()
    shares = [(usual, 1.0), *((marked, count / counts.total()) for marked, count in counts.most_common())]
    also = [(_ALSO[character], 1.0)] if character in _ALSO else []
    return [*also, *((to_tone3(marked, neutral_tone_with_five=True), share) for marked, share in shares)]


@cache
def _attested() -> dict[str, Counter[str]]:
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for phrase, syllables in PHRASES_DICT.items():
        for character, ways in zip(phrase, syllables, strict=False):
            counts[character][ways[0]] += 1
    return counts
