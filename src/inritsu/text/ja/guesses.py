"""Guess how a word might be read, beyond what any analysis of its sentence offers."""

from inritsu.sequences import similarity
from inritsu.text.ja import kana, openjtalk, sudachi

_BEAM = 30  # readings kept after each character
_RENDAKU = str.maketrans("カキクケコサシスセソタチツテトハヒフヘホ", "ガギグゲゴザジズゼゾダジズデドバビブベボ")


def nearest_readings(written: str, heard: str, count: int) -> list[str]:
    """Return the katakana readings most like `heard`, from the dictionaries' readings of the word or its characters."""
    prefixes = [""]
    for place, character in enumerate(written):
        own = listed_readings(character)
        own += [reading[0].translate(_RENDAKU) + reading[1:] for reading in own if place]
        extended = dict.fromkeys(prefix + reading for prefix in prefixes for reading in own)
        prefixes = sorted(extended, key=lambda prefix: -likeness(prefix, heard[: len(prefix)]))[:_BEAM]
    candidates = dict.fromkeys([*listed_readings(written), *prefixes])
    return sorted(candidates, key=lambda reading: -likeness(reading, heard))[:count]


def listed_readings(written: str) -> list[str]:
    """Return the katakana readings that the dictionaries have for exactly this spelling."""
    if kana.is_kana(written):
        return [kana.katakana(written)]
    return list(dict.fromkeys([*openjtalk.pronunciations(written), *sudachi.readings(written)]))


def likeness(a: str, b: str) -> float:
    """Return the similarity of two readings, from 0 to 1. It counts phones, as mostly a consonant is misheard."""
    first, second = ([phone.symbol for mora in kana.to_morae(text) for phone in mora.phones] for text in (a, b))
    return similarity(first, second)
