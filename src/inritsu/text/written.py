"""Tokens as the user wrote them, and the ways to say each token, from which front ends build transcripts."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.sequences import aligned
from inritsu.utterance import FILLER, Mora, Phone, Transcript, Variant, Word

MAX_CHARACTERS = 20_000
HAN = "〇㐀-䶿一-鿿豈-﫿\U00020000-\U000323af"
GUESSED = ("guessed",)  # the part of speech of a word whose pronunciation is in no dictionary
_SPOKEN_MARKS = "%‰&@#§％"
# These separate words even with no space: dashes, brackets, an ellipsis, and a comma or the like outside a number.
_BETWEEN = re.compile(
    r"\s+|--+|\.\.+|[—―…()\[\]{}<>\"“”„«»!?¡¿;_*|~、。，！？；：（）「」『』《》【】]|(?<!\d)[,:–]|[,:–](?!\d)"
    rf"|(?<=[{HAN}])|(?=[{HAN}])"
)


class Token(NamedTuple):
    """A word in the text, which starts at `start`."""

    written: str
    punctuation: str  # all that lies between this token and the next, without the spaces
    start: int


class TokenReading(NamedTuple):
    """One way to say a token: as one or more words, each with its pronunciations and their costs, the best first."""

    words: Sequence[Sequence[tuple[Word, float]]]
    cost: float = 0.0


def cleaned(text: str) -> str:
    """Return the text in NFC, on one line, without control characters. Joiners stay, as some scripts need them."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the transcript has {len(text)} characters, over {MAX_CHARACTERS}; split the recording")
    spaced = " ".join(unicodedata.normalize("NFC", text).replace("\u200b", " ").split())
    return "".join(c for c in spaced if unicodedata.category(c) not in ("Cc", "Cf", "Cs") or c in "\u200c\u200d")


def tokenise(text: str) -> list[Token]:
    """Split a text into tokens with their punctuation. Each Chinese character is a token.

    >>> [token[:2] for token in tokenise('"Well--it\\'s -1,200.50, (or 5%)."')]
    [('Well', '--'), ("it's", ''), ('-1,200.50', ',('), ('or', ''), ('5%', ')."')]
    """
    cuts = [0, *(edge for match in _BETWEEN.finditer(text) for edge in match.span()), len(text)]
    spans = []
    for start, stop in zip(cuts[::2], cuts[1::2], strict=True):
        while start < stop and _is_mark(text[start]) and not re.match(r"(?<!\w)[-.]\d", text[start : start + 2]):
            start += 1
        while start < stop and _is_mark(text[stop - 1]):
            stop -= 1
        if start < stop:
            spans.append((start, stop))
    following = [*(start for start, _ in spans), len(text)][1:]
    return [Token(text[a:b], text[b:c].replace(" ", ""), a) for (a, b), c in zip(spans, following, strict=True)]


def _is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("P") and character not in _SPOKEN_MARKS


def joined(tokens: Sequence[Token], text: str) -> Token:
    """Join neighbouring tokens of the text into one token."""
    first, last = tokens[0], tokens[-1]
    return Token(text[first.start : last.start + len(last.written)], last.punctuation, first.start)


def join_phrases(tokens: Sequence[Token], text: str, phrase: re.Pattern[str]) -> list[Token]:
    """Join neighbouring tokens that together match `phrase`, since they cannot be read one at a time."""
    result: list[Token] = []
    for token in tokens:
        if result and phrase.fullmatch((pair := joined([result[-1], token], text)).written):
            result[-1] = pair
        else:
            result.append(token)
    return result


def plain_word(surface: str, phones: Iterable[str]) -> Word:
    """Return a word that is not divided into syllables."""
    return Word(surface, (Mora(surface, tuple(map(Phone, phones))),))


def as_filler(token: Token) -> list[TokenReading]:
    """Return the readings of an unreadable token: a filler that matches any speech, or none for a symbol."""
    return (
        [TokenReading([[(plain_word(token.written, [FILLER]), 0.0)]])] if any(map(str.isalnum, token.written)) else []
    )


def is_unknown(word: Word) -> bool:
    return word.pos == GUESSED or word.phones[0].symbol == FILLER != word.surface


def build_transcript(tokens: Iterable[tuple[Token, Sequence[TokenReading]]], text: str, language: str) -> Transcript:
    """Build a transcript from each token's first reading, with the other readings as variants.

    A token with no readings counts as punctuation.
    """
    said: list[tuple[Token, Sequence[TokenReading]]] = []
    for token, readings in tokens:
        if readings:
            said.append((token, readings))
        elif said:
            last, theirs = said[-1]
            said[-1] = last._replace(punctuation=last.punctuation + token.written + token.punctuation), theirs
    words: list[Word] = []
    variants = []
    for token, (best, *others) in said:
        start, count = len(words), len(best.words)
        for i, ((first, _), *rest) in enumerate(best.words):
            words.append(_placed(first, token, i, count))
            variants += [Variant(start + i, start + i + 1, (_placed(w, token, i, count),), cost) for w, cost in rest]
        for other in others:
            own = tuple(_placed(ways[0][0], token, i, len(other.words)) for i, ways in enumerate(other.words))
            variants.append(Variant(start, len(words), own, other.cost))
    if all(word.phones[0].symbol == FILLER != word.surface for word in words):
        raise InputError(f'nothing in "{text[:40]}" can be read aloud; write what was said, in {language}')
    return Transcript(tuple(words), tuple(variants))


def _placed(word: Word, token: Token, place: int, count: int) -> Word:
    """Give a word its spelling and punctuation as number `place` of the `count` words that are said for a token."""
    spelling = "" if place else None if word.surface == token.written and count == 1 else token.written
    return word._replace(spelling=spelling, punctuation=token.punctuation if place == count - 1 else "")


def owners(alone: Sequence[Sequence[Sequence[str]]], together: Sequence[Sequence[str]]) -> list[list[int]]:
    """Return the index of the token that each symbol of a sentence belongs to.

    `alone` has each token as it is said by itself, and `together` has the sentence, both as words of symbols.

    A word stays whole, unless that would leave a token with nothing.

    >>> owners([["ov"], ["ei"], ["le"], ["ami"]], ["ava", "lez", "ami"])
    [[0, 0, 1], [2, 2, 2], [3, 3, 3]]
    """
    known = [(symbol, i) for i, words in enumerate(alone) for word in words for symbol in [*word, " "]]
    said = [symbol for word in together for symbol in [*word, " "]]
    votes: list[int | None] = [None] * len(said)
    for _, a, b, c, d in aligned([symbol for symbol, _ in known], said):
        theirs = [i for symbol, i in known[a:b] if symbol != " "]
        ours = [k for k in range(c, d) if said[k] != " "]
        for rank, k in enumerate(ours if theirs else ()):
            votes[k] = theirs[(2 * rank + 1) * len(theirs) // (2 * len(ours))]
    remaining = iter(votes)
    by_word = [[next(remaining) for _ in range(len(word) + 1)][:-1] for word in together]
    majorities = [Counter(i for i in word if i is not None).most_common(1) for word in by_word]
    have_a_word = {majority[0][0] for majority in majorities if majority}
    result, last = [], 0
    for word, majority in zip(by_word, majorities, strict=True):
        main = majority[0][0] if majority else last
        kept = {main} | {i for i in word if i is not None and i not in have_a_word}
        last = max(last, min(kept))
        result.append([last := max(last, i) if i is not None and i in kept else last for i in word])
    return result
