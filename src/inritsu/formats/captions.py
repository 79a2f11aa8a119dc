"""Find the sentences in captions that lack full stops or break in the middle of words.

Japanese is judged by its grammar. Its dictionary is slow to load, so only text with kana loads it.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from inritsu.formats import spaced_text

COMMAS = ("、", "，", ",")
_KANA = re.compile("[ぁ-ゖァ-ヺ]")
_ENDS = re.compile("[。．.！？!?…、」』]$")
_LONG = 60  # a sentence of this many characters is not extended by another cue
_SAMPLE = 200  # lines that are examined


def closed_up(text: str) -> str:
    """Remove the spaces that a tokeniser put in, and the spaces that a cue's line break left inside a word."""
    if " " not in text or not _KANA.search(text):
        return text
    from inritsu.text.ja import sentences, spacing

    joined, *others = spacing.closed_up(text).split(" ")
    for other in others:
        in_word = (
            not (joined[-1].isascii() or other[0].isascii()) and sentences.seam(joined, other) == sentences.Seam.BOUND
        )
        joined += other if in_word else f" {other}"
    return joined


def are_wrapped(lines: Sequence[str]) -> bool:
    """Return whether the lines are wrapped at a fixed width, with no regard to words."""
    pairs = [(a, b) for a, b in pairwise(lines[:_SAMPLE]) if _KANA.search(a + b) and not _ENDS.search(a)]
    if 2 * len(pairs) < len(lines[:_SAMPLE]) - 1 or not pairs:
        return False
    from inritsu.text.ja.sentences import Seam, seam

    return 4 * sum(seam(a, b) == Seam.BOUND for a, b in pairs) > len(pairs)


def runs_on(text: str, following: str, by_default: bool) -> bool:
    """Return whether an unfinished text continues in the next cue, or `by_default` if the grammar does not tell."""
    longest = 3 * _LONG if spaced_text.is_spaced(text) else _LONG  # letters say less than kana and kanji
    is_short = len(re.split(r"[。．！？!?]|\. ", text)[-1]) < longest
    if not _KANA.search(text + following):
        return is_short and (by_default or text.endswith(COMMAS))
    from inritsu.text.ja.sentences import Seam, seam

    found = seam(text, following)
    return found == Seam.BOUND or (is_short and found == Seam.GOES_ON) or (found <= Seam.OPEN and by_default)


def parts(text: str, is_finished: bool, wrapped: bool) -> list[str]:
    """Split the text between two full stops wherever another full stop may be missing."""
    if not _KANA.search(text) or (is_finished and " " not in text and len(text) < _LONG):
        return [text]
    from inritsu.text.ja.sentences import guess_sentences

    return guess_sentences(text, is_finished, wrapped)
