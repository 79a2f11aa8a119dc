"""Find the sentences in writing that has spaces between its words. The text's alphabet decides the rules."""

import re
from collections.abc import Sequence
from itertools import pairwise

from inritsu.text.en import words as english
from inritsu.text.es import words as spanish

_UNSPACED = re.compile("[\u3000-ヿ㐀-鿿豈-﫿！-ﾟ\U00020000-\U000323af]")
_STOPS = r"(?:[.!?…।॥؟۔։።፧။។\u037e]|(?<=[Ͱ-Ͽἀ-῿]);)+"  # with Indic, Arabic, Armenian, Ethiopic, Burmese, Khmer, Greek
_CLOSERS = r"""(?:["'”’“»«›)\]*_]|\s[»›])*"""
_END = re.compile(rf"(?<![\w.])(?P<word>[\w.]*?)(?P<stops>{_STOPS}){_CLOSERS}(?:\s+|$)")
# A full stop after these titles ends no sentence. Nor does one after an initial, dotted letters, or a word with no
# vowel.
_TITLES = {
    *english.TITLES.entries,
    *english.BEFORE_NAMES.entries,
    *spanish.TITLES.entries,
    *spanish.ABBREVIATIONS.entries,
}
_TITLES = _TITLES - {"etc"} | {"ee", "uu", "sig", "dott", "ул", "проф"}
_BEFORE_NUMBERS = (english.BEFORE_NUMBERS, english.POINTED, spanish.BEFORE_NUMBERS, spanish.ABBREVIATIONS)
_CONTRACTED = re.compile(r"(?i:[b-df-hj-np-tv-xz])[b-df-hj-np-tv-xz]{1,3}|([^\W\d]\.)+[^\W\d]")
_BEFORE_ORDINALS = re.compile(r"(?i)(^|\b(am|im|vom|zum|zur|beim|de[rmns]|die|das|seit|bis)\s)$")  # am 3. Mai


def is_spaced(text: str) -> bool:
    """Return whether the text is in a writing system with spaces. It may quote a Japanese or Chinese word."""
    return 10 * len(_UNSPACED.findall(text)) < len(text)


def join(first: str, second: str) -> str:
    """Join two parts of a text, with a space between them if the writing system has spaces."""
    has_spaces = is_spaced(first + second) and not _UNSPACED.search(first[-1:] + second[:1])
    return f"{first} {second}" if has_spaces else first + second


def split(text: str) -> list[str]:
    """Split a text into sentences, but not at the full stop of an abbreviation.

    >>> split('Dr. J. Gil paid $2.50. "Why?" she asked. ¿Por qué? Am 3. Mai.')
    ['Dr. J. Gil paid $2.50.', '"Why?" she asked.', '¿Por qué?', 'Am 3. Mai.']
    """
    edges, has_capitals = [0], not text.islower()
    for end in _END.finditer(text):
        following = re.sub(r"^\W+", "", text[end.end() : end.end() + 8])[:1]
        goes_on = has_capitals and following.islower() and following.title() != following  # Georgian has no capitals
        if not (goes_on or _is_abbreviation(end, text[edges[-1] : end.start()], following)):
            edges.append(end.end())
    parts = (text[start:stop].strip() for start, stop in pairwise([*edges, len(text)]))
    return [part for part in parts if re.search(r"\w", part)]


def ends_sentence(line: str) -> bool:
    end = _END.search(line, line.rstrip("»› ").rfind(" ") + 1)
    return end is not None and end.end() == len(line) and end["word"].lower() not in _TITLES


def is_wrapped(lines: Sequence[str]) -> bool:
    """Return whether a punctuated text has many lines that continue the sentence of the line before."""
    continued = sum(not ends_sentence(line) and after[0].islower() for line, after in pairwise(lines))
    begun = sum(ends_sentence(line) and after[0].islower() for line, after in pairwise(lines))
    return any(map(ends_sentence, lines)) and 3 * (continued - begun) >= len(lines)


def _is_abbreviation(end: re.Match[str], before: str, following: str) -> bool:
    word = end["word"]
    if end["stops"] != "." or not word:
        return False
    if word.isdecimal():
        return len(word) < 3 and _BEFORE_ORDINALS.search(before) is not None
    if following.isdecimal() and any(table[word] for table in _BEFORE_NUMBERS):
        return True
    is_initial = len(word) == 1 and word.isupper() and word != "I"
    is_unit = before.rstrip()[-1:].isdecimal()  # 5 km, 10 a.m.
    return is_initial or (not is_unit and (word.lower() in _TITLES or _CONTRACTED.fullmatch(word) is not None))
