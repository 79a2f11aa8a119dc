"""Match Open JTalk's words to a draft, to give them the user's spelling and their drawn-out sounds."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import accumulate

from inritsu.sequences import aligned
from inritsu.text.ja import kana, openjtalk
from inritsu.text.ja.draft import Letter
from inritsu.text.ja.rules.characters import UNKNOWN
from inritsu.utterance import Mora, Word

Span = tuple[int, int]
_DIGITS = "[０-９〇一二三四五六七八九十百千万億兆]+"
_TOKEN = re.compile(f"({_DIGITS}(?:[，、．・\u3000]{_DIGITS})*)|\\S")
_NEVER_FIRST = "ーァィゥェォャュョ"


def spans(words: Sequence[Word], text: str) -> list[Span]:
    """Return each word's span in the text. A numeral's first word spans all of it, and its other words are empty."""
    wide = openjtalk.widened(text)
    found, at = [], 0
    for word in words:
        start = wide.find(word.surface, at)
        if start < 0 or any(map(str.isalnum, wide[at:start])):
            return _matched_spans(words, wide)
        found.append((start, at := start + len(word.surface)))
    return found


def _matched_spans(words: Sequence[Word], wide: str) -> list[Span]:
    """Find the words' spans by alignment. Open JTalk rewrites numerals, so any numeral matches any other."""
    ours, theirs = (list(_TOKEN.finditer(t)) for t in ("".join(w.surface + w.punctuation for w in words), wide))
    keys = [["0" if token[1] else token[0] for token in tokens] for tokens in (ours, theirs)]
    covers: list[Span] = []  # the span in `wide` of each character of the words
    for operation, i, j, k, m in aligned(*keys):
        if operation == "equal":
            covers += [span for a, b in zip(ours[i:j], theirs[k:m], strict=True) for span in _covers(a[0], b)]
        elif j > i:
            start, stop = (theirs[at].start() if at < len(theirs) else len(wide) for at in (k, m))
            covers += _as_one(ours[j - 1].end() - ours[i].start(), start, stop)
    starts = accumulate((len(word.surface + word.punctuation) for word in words), initial=0)
    return [(covers[at][0], covers[at + len(word.surface) - 1][1]) for word, at in zip(words, starts, strict=False)]


def _covers(ours: str, theirs: re.Match[str]) -> list[Span]:
    """Return the span that each character of `ours` stands for. The numbers of a list, as in １、２、３, stay apart."""
    our_parts, their_parts = re.split("(、)", ours), re.split("(、)", theirs[0])
    if len(our_parts) != len(their_parts):
        return _as_one(len(ours), *theirs.span())
    covers, at = [], theirs.start()
    for a, b in zip(our_parts, their_parts, strict=True):
        covers += [(i, i + 1) for i in range(at, at + len(b))] if a == b else _as_one(len(a), at, at + len(b))
        at += len(b)
    return covers


def _as_one(size: int, start: int, stop: int) -> list[Span]:
    return [(start, stop), *[(stop, stop)] * (size - 1)]


def as_written(words: Sequence[Word], places: Sequence[Span], letters: Sequence[Letter]) -> list[Word]:
    """Give each word the user's spelling, its drawn-out sounds, and the unread characters next to it."""
    result: list[Word] = []
    for i, (word, (start, stop)) in enumerate(zip(words, places, strict=True)):
        own = letters[start:stop]
        for k in reversed(range(len(own))):
            if own[k].held:
                word = _held(word, _morae_before(word, "".join(letter.text for letter in own), k + 1), own[k].held)
        spelling = "".join(letter.written for letter in own)
        if spelling != word.surface and (spelling or i):
            word = word._replace(spelling=spelling)
        leading = letters[:start] if i == 0 else []
        next_start = places[i + 1][0] if i + 1 < len(places) else len(letters)
        if around := [*leading, *letters[stop:next_start]]:
            word = word._replace(unread=word.unread + unread(around))
        if unsaid := "".join(letter.unsaid for letter in (*leading, *letters[start:next_start])):
            word = word._replace(unsaid=unsaid)
        if result and word.morae[0].text[0] in _NEVER_FIRST and not word.joins and not result[-1].punctuation:
            word = word._replace(joins=True, fall=0)
        result.append(word)
    return result


def unread(letters: Sequence[Letter]) -> str:
    """Return the user's characters for letters that no word covers, except the ones not meant to be said."""
    return "".join(letter.written for letter in letters if _is_unread(letter.text))


def _is_unread(character: str) -> bool:
    """Return whether a character should be said: a letter, a numeral, or a sign of money or mathematics."""
    if character in "ーっッ":
        return False
    is_sign = unicodedata.category(character) == "Sc" or ("∀" <= character <= "⋿" and character not in "−∴∵⋯≪≫")
    return character.isalnum() or character == UNKNOWN or is_sign


def _morae_before(word: Word, text: str, position: int) -> int:
    """Return how many of the word's morae are spelled by text[:position]."""
    head, tail, count = kana.katakana(text[:position]), kana.katakana(text[position:]), len(word.morae)
    if not tail or kana.is_kana(tail):
        return max(1, count - len(kana.to_morae(tail, word.morae[0])))
    known = (
        [head]
        if kana.is_kana(head)
        else [r for r in openjtalk.pronunciations(text[:position]) if word.reading.startswith(r)]
    )
    return max(1, min(count, len(kana.to_morae(known[0])) if known else round(count * position / len(text))))


def _held(word: Word, position: int, count: int) -> Word:
    """Insert `count` ー after `position` morae. The nucleus stays on its mora, and the lengthened vowel is voiced."""
    last = word.morae[position - 1]
    if last.text == "ッ":
        return word
    last = Mora(last.text, tuple(phone._replace(symbol=kana.voiced(phone.symbol)) for phone in last.phones))
    return word._replace(
        morae=(*word.morae[: position - 1], last, *kana.to_morae(kana.LONG * count, last), *word.morae[position:]),
        accent=word.accent + count if word.accent > position else word.accent,
        fall=word.fall + count if word.fall > position else word.fall,
    )
