"""From the spelling of a word to its phones (SAMPA), its syllables and its stress."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from inritsu.utterance import Mora, Phone

VOWELS = ("a", "e", "i", "o", "u")
VOICELESS = frozenset(["p", "t", "k", "tS", "f", "T", "s", "x"])
PHONE = re.compile("[aeiou]1?|[jwptkbdgfTsxmnJlLr]|tS|jj|rr")  # as a lexicon may write it
_STRESSED = {"a1": "á", "e1": "é", "i1": "í", "o1": "ó", "u1": "ú"}
_GLIDES = {"i": "j", "u": "w"}
_ONSETS = {(first, "r") for first in "pbtdkgf"} | {(first, "l") for first in "pbkgf"}
_FOREIGN = str.maketrans({"à": "á", "è": "é", "ì": "í", "ò": "ó", "ù": "ú", "ç": "s", "æ": "e", "œ": "e", "ø": "o"})
_VOWEL, _FRONT = "[aeiouáéíóúü]", "[eiéí]"

# At each place in the word, the first pattern that matches gives the phones of the letters that it takes.
_RULES = [
    (re.compile(pattern), phones.split())
    for pattern, phones in [
        ("^(ps|x)", "s"),
        ("^[gm]n", "n"),
        ("^pt", "t"),
        ("^s(?=[bcfgklmnpqtv])", "e s"),
        ("(ch|(?<!^de)sh)(?![lnr])", "tS"),
        ("ph", "f"),
        (f"ll(?={_VOWEL}|y)", "L"),
        ("rr|^r|(?<=[lns])r|(?<=^sub)r", "rr"),
        (f"qu(?={_FRONT})", "k"),
        (f"gu(?={_FRONT})", "g"),
        (f"g(?={_FRONT})|j", "x"),
        ("(?<=^m[eé])x(?=i[cq])|(?<=^te)x(?=a[sn])|(?<=^oa)x", "x"),  # México, Texas, Oaxaca
        (f"c(?={_FRONT})|z", "T"),
        ("[cq]", "k"),
        (f"(^|(?<=^des))hi(?=[aeoáéó](?!to))|y(?={_VOWEL})", "jj"),
        ("h", ""),
        (f"w(?={_VOWEL})", "w"),
        ("x", "k s"),
        ("ñ", "J"),
        ("v", "b"),
        ("á", "a"),
        ("é", "e"),
        ("[íy]", "i"),
        ("ó", "o"),
        ("[úüw]", "u"),
    ]
]


class _Sound(NamedTuple):
    phone: str
    letters: str  # the letters that spell the phone, with any silent letters before them

    @property
    def marked(self) -> bool:
        return any(letter in "áéíóú" for letter in self.letters)


def fold(word: str) -> str:
    """Put a word in lower case, and replace foreign letters with the nearest Spanish ones where there are any."""
    letters = word.casefold().translate(_FOREIGN)
    parts = (c if c in "áéíóúüñ" else unicodedata.normalize("NFKD", c) for c in letters)
    return "".join(c for c in "".join(parts) if unicodedata.category(c) != "Mn")


def has_vowel(word: str) -> bool:
    return re.search(f"{_VOWEL}|y", word) is not None


def pronounce(word: str, seseo: bool = False) -> tuple[tuple[Mora, ...], int]:
    """Return the syllables of a folded word that has a vowel, and the number (from 1) of the stressed syllable.

    >>> syllables, stress = pronounce("ciudades")
    >>> [(s.text, " ".join(phone.symbol for phone in s.phones)) for s in syllables], stress
    ([('ciu', 'T j u'), ('da', 'd a'), ('des', 'd e s')], 2)
    """
    return _syllables(_with_glides(_sounds(word, seseo)), word)


def from_lexicon(word: str, symbols: Sequence[str]) -> tuple[tuple[Mora, ...], int]:
    """Return the syllables and the stress, as `pronounce` does, from a lexicon's phones.

    A 1 after a vowel stresses it. If no vowel has one, the word's ending decides.

    >>> from_lexicon("sandwich", "s a1 n g w i tS".split())[1]
    1
    """
    sounds = [_Sound(symbol.rstrip("1"), _STRESSED.get(symbol, symbol)) for symbol in symbols]
    return _syllables(sounds, word)


def _syllables(sounds: list[_Sound], word: str) -> tuple[tuple[Mora, ...], int]:
    nuclei = [i for i, sound in enumerate(sounds) if sound.phone in VOWELS]
    edges = [0, *(_boundary(sounds, a, b) for a, b in pairwise(nuclei)), len(sounds)]
    syllables = tuple(
        Mora("".join(sound.letters for sound in sounds[a:b]), tuple(Phone(sound.phone) for sound in sounds[a:b]))
        for a, b in pairwise(edges)
    )
    marked = [number for number, i in enumerate(nuclei, 1) if sounds[i].marked]
    if marked and not word.endswith("mente"):  # rápidamente keeps the mark of rápida, but its main stress is on men
        return syllables, marked[-1]
    on_penultimate = len(syllables) > 1 and re.search(f"({_VOWEL}[ns]?|[^aeiou]y)$", word)
    return syllables, len(syllables) - 1 if on_penultimate else len(syllables)


def _sounds(word: str, seseo: bool) -> list[_Sound]:
    sounds: list[_Sound] = []
    at, letters = 0, ""
    while at < len(word):
        matches = ((match.end(), phones) for rule, phones in _RULES if (match := rule.match(word, at)))
        stop, phones = next(matches, (at + 1, [word[at]]))
        letters += word[at:stop]
        at = stop
        for number, phone in enumerate(phones, 1):
            phone = "s" if seseo and phone == "T" else phone
            own = ""
            if number == len(phones):  # the last phone of a rule takes its letters, and any silent ones before
                own, letters = letters, ""
            if sounds and sounds[-1].phone == phone and phone not in (*VOWELS, "n", "b"):  # escena, with seseo
                own = sounds.pop().letters + own
            sounds.append(_Sound(phone, own))
    return [*sounds[:-1], sounds[-1]._replace(letters=sounds[-1].letters + letters)]


def _with_glides(sounds: list[_Sound]) -> list[_Sound]:
    """Turn each i or u with no accent mark into a glide next to another vowel. In iu and ui, the first is the glide."""
    result = []
    for vocalic, group in groupby(sounds, key=lambda sound: sound.phone in VOWELS):
        run = list(group)
        weak = [vocalic and sound.phone in "iu" and not sound.marked for sound in run]
        if all(weak):
            weak[-1] = False
        for i, sound in enumerate(run):
            neighbours = run[max(i - 1, 0) : i] + run[i + 1 : i + 2]
            doubled = any(other.phone == sound.phone for other in neighbours)  # chiita
            result.append(sound._replace(phone=_GLIDES[sound.phone]) if weak[i] and not doubled else sound)
    return result


def _boundary(sounds: list[_Sound], first: int, second: int) -> int:
    """Return where the second nucleus's syllable starts. It takes the longest onset that a word could have."""
    consonants = [i for i in range(first + 1, second) if sounds[i].phone not in ("j", "w")]
    if not consonants:
        return max(first + 1, second - 1)
    last = consonants[-1]
    is_cluster = (sounds[last - 1].phone, sounds[last].phone) in _ONSETS
    return last - 1 if is_cluster else last
