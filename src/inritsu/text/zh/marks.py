"""What a transcript may say of how it was spoken: pinyin after characters, and the breaks #1 to #4."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.text.written import HAN
from inritsu.text.zh import pinyin

ERHUA = "儿兒"
_BREAK = re.compile(rf"(?<=[{HAN})）》”」])#([0-4])(?!\d)")  # #0 says that there is none
_ANY_BREAK = re.compile(r"(?<=\S)#([0-4])")  # in a text that is marked to its end, C#1 is no note of music
_TONE_MARKED = "āáǎàēéěèīíǐìōóǒòūúǔùǖǘǚǜńňǹ"
_SYLLABLE = rf"[a-zü:]+[1-5]|[a-zü{_TONE_MARKED}]+"
_BRACKETED = re.compile(rf"(?<=[{HAN}])[(（《]((?:(?>{_SYLLABLE})[ ']?)+)[)）》]")
_SPACED = re.compile(rf"(?<=[{HAN}]) ([a-zü]+[1-5])(?![A-Za-z\d]) ?")  # as AISHELL-3 has it: 今 jin1 天 tian1


class GivenSyllable(NamedTuple):
    """A syllable that the transcript gives, for `size` characters: two with erhua, and otherwise one."""

    pinyin: str
    size: int = 1


class Unmarked(NamedTuple):
    text: str
    readings: dict[int, GivenSyllable]  # by the offset in `text` of the syllable's character
    breaks: dict[int, int]  # the level of each break, by the number of characters of `text` before it


def unmarked(text: str) -> Unmarked:
    """Take the pinyin and the breaks out of a transcript. Brackets that hold anything but pinyin stay.

    >>> plain, readings, breaks = unmarked("银行(hang2)#2在哪儿(nǎr)")
    >>> plain, {at: given.pinyin for at, given in readings.items()}, breaks
    ('银行在哪儿', {1: 'hang2', 3: 'nar3'}, {2: 2})
    """
    plain, readings, breaks, done = "", dict[int, GivenSyllable](), {}, 0
    any_break = _ANY_BREAK if re.search(r"\S#4\W*$", text) else _BREAK
    for mark in re.finditer("|".join(pattern.pattern for pattern in (any_break, _BRACKETED, _SPACED)), text):
        level, spelling = mark[1], mark[2] or mark[3] or ""
        syllables = [pinyin.numbered(one) for one in re.findall(_SYLLABLE, spelling)]
        has_tones = re.search(rf"[1-5{_TONE_MARKED}]", spelling)
        if not (level or (has_tones and all(map(pinyin.is_syllable, syllables)))):
            continue
        plain, done = plain + text[done : mark.start()], mark.end()
        if level:
            breaks[len(plain)] = int(level)
        else:
            readings |= _placed(plain, syllables, max(readings, default=-1))
    return Unmarked(plain + text[done:], readings, breaks)


def _placed(before: str, syllables: Sequence[str], last_given: int) -> Iterator[tuple[int, GivenSyllable]]:
    """Give the syllables to the last characters of the text before them."""
    at = len(before)
    for syllable in reversed(syllables):
        size = 2 if pinyin.is_erhua(syllable) and before[at - 1 : at] in tuple(ERHUA) else 1
        at -= size
        if at <= last_given or not re.fullmatch(f"[{HAN}]+", before[at : at + size]):
            raise InputError(
                f'the pinyin "{" ".join(syllables)}" has more syllables than there are characters before it, in'
                f' "{before[-12:]}"; write one syllable for each, as in 银行(yin2 hang2)'
            )
        yield at, GivenSyllable(syllable, size)
