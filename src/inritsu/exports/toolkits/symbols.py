"""What several toolkits want of an utterance: punctuation where the speaker paused, and Mandarin's syllables."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.utterance import Utterance, Word

_STOPS = {"?": "?", "!": "!", ".": ".", "。": "."}
_FINAL = re.compile("([a-z]+)([1-5])")
_CONTRACTED = {"iou": "iu", "uei": "ui", "uen": "un", "ii": "i", "iii": "i"}


def marks(utterance: Utterance) -> list[str]:
    """Return the mark after each word: one of `, . ? !` where a pause or the end follows, and "" elsewhere."""
    paused, found = utterance.pauses, []
    for word, following in zip(utterance.words, utterance.word_edges[1:], strict=True):
        written = unicodedata.normalize("NFKC", word.punctuation.replace("…", ""))
        stop = next((mark for character, mark in _STOPS.items() if character in written), "")
        found.append(stop or "." if following == len(utterance.morae) else stop or "," if following in paused else "")
    return found


class PinyinSyllable(NamedTuple):
    """A Mandarin syllable as pinyin spells it, with y and w among the initials and with v for ü."""

    initial: str
    final: str
    tone: str


def syllables(word: Word) -> Iterator[PinyinSyllable]:
    """Yield the syllables of a Mandarin word from its phones. The r of erhua is a syllable, as its character is."""
    initial = ""
    for phone in word.phones:
        if final := _FINAL.fullmatch(phone.symbol):
            yield PinyinSyllable(*_spelled(initial, final[1]), final[2])
            initial = ""
        elif phone.symbol.islower() and not initial:
            initial = phone.symbol
        else:
            break
    else:
        if not initial:
            return
    raise InputError(f"{word.surface} is not in pinyin with tones")


def _spelled(initial: str, final: str) -> tuple[str, str]:
    """Return pinyin's spelling of an initial, which may be empty, and a final that is written in full.

    >>> [_spelled(*pair) for pair in [("l", "iou"), ("", "iou"), ("", "ing"), ("", "van"), ("", "uei"), ("sh", "iii")]]
    [('l', 'iu'), ('y', 'ou'), ('y', 'ing'), ('y', 'van'), ('w', 'ei'), ('sh', 'i')]
    """
    if initial or final[0] not in "iuv":
        return initial, _CONTRACTED.get(final, final)
    keeps_vowel = final in ("i", "in", "ing", "u") or final[0] == "v"
    return "w" if final[0] == "u" else "y", final if keeps_vowel else final[1:]
