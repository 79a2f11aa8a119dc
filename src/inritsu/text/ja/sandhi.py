"""The accent of words said as one phrase, by the sandhi rules in the dictionary (F1-F5, C1-C5, P1-P2)."""

import re
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import pairwise

from inritsu.text.ja.draft import GivenAccent
from inritsu.utterance import Word


@cache
def rule(sandhi: str, after: str) -> tuple[str, int]:
    """Return the name and offset of the sandhi rule that applies after a word of the part of speech `after`.

    >>> rule("名詞%F1/動詞%F2@-1", "動詞")
    ('F2', -1)
    """
    for choice in sandhi.split("/"):
        match = re.fullmatch(r"(?:(.+)%)?([A-Z]\d+)(?:@(-?\d+))?", choice)
        if match and (not match[1] or match[1] in after):
            return match[2], int(match[3] or 0)
    return "*", 0


def joined(accent: int, length: int, before: Word, word: Word) -> int:
    """Return a phrase's accent type once `word` has joined it.

    `accent` and `length` describe the phrase so far, whose last word is `before`.
    """
    name, offset = rule(word.sandhi, before.pos[0])
    if before.pos[0] == "接頭詞" and before.sandhi.startswith("P"):
        if word.accent:
            return length + word.accent
        return length + 1 if before.sandhi == "P2" else 0
    outcomes = {
        "F2": accent or length + offset,
        "F3": accent and length + offset,
        "F4": length + offset,
        "F5": 0,
        "C1": length + word.accent if word.accent else 0,
        "C2": length + 1,
        "C3": length,
        "C4": 0,
    }
    if name == "*" and word.pos[0] in ("動詞", "形容詞") and not accent and word.accent:
        return length + word.accent  # the first accent of the two survives
    return max(0, outcomes.get(name, accent))


def reaccented(words: Sequence[Word], accents: Mapping[int, GivenAccent]) -> list[Word]:
    """Give the words these accents, by index, and work out the nuclei of the affected phrases again."""
    result = list(words)
    for index, accent in accents.items():
        result[index] = words[index]._replace(accent=accent.type, accent_from=accent.source)
    starts = [i for i, word in enumerate(words) if not (i and word.joins)]
    for start, stop in pairwise([*starts, len(words)]):
        if any(i in accents for i in range(start, stop)):
            result[start:stop] = _with_fall(result[start:stop])
    return result


def _with_fall(phrase: Sequence[Word]) -> list[Word]:
    nucleus, length = phrase[0].accent, len(phrase[0].morae)
    for before, word in pairwise(phrase):
        nucleus = joined(nucleus, length, before, word)
        length += len(word.morae)
    result = []
    for word in phrase:
        result.append(word._replace(fall=nucleus if 0 < nucleus <= len(word.morae) else 0))
        nucleus -= len(word.morae)
    return result
