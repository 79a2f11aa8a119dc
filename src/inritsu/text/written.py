"""Tokens as the user wrote them, and the ways to say each token, from which front ends build transcripts."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from inritsu.errors import InputError
from inritsu.text.markup import repaired
from inritsu.utterance import FILLER, Mora, Phone, Transcript, Variant, Word

MAX_CHARACTERS = 20_000
HAN = "〇㐀-䶿一-鿿豈-﫿\U00020000-\U000323af"
GUESSED = ("guessed",)  # the part of speech of a word whose pronunciation is in no dictionary
_PRONUNCIATIONS = 6  # the most that are offered of each reading but the likeliest
_SECOND_CHANGE = 4.0  # nats. The aligner charges a variant once, even if its words and their phones both differ
_SAYING_A_MARK = 16.0  # nats; few readers say a footnote's number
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

    @property
    def stop(self) -> int:
        return self.start + len(self.written)

    @property
    def spellings(self) -> list[str]:
        """The spellings that a word list may have for the token: with no spaces, and with or without a full stop."""
        closed = self.written.replace(" ", "")
        return [closed, closed + self.punctuation[:1], closed.rstrip(".")]


class TokenReading(NamedTuple):
    """One way to say a token: as one or more words, each with its pronunciations and their costs, the best first."""

    words: Sequence[Sequence[tuple[Word, float]]]
    cost: float = 0.0


def cleaned(text: str) -> str:
    """Return the text in NFC, on one line, without markup or control characters. Joiners stay for their scripts."""
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"the transcript has {len(text)} characters, over {MAX_CHARACTERS}; split the recording")
    spaced = " ".join(unicodedata.normalize("NFC", repaired(text)).replace("\u200b", " ").split())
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
    return tokens_at(text, spans)


def tokens_at(text: str, spans: Sequence[tuple[int, int]]) -> list[Token]:
    """Return the tokens that have these starts and stops. What lies between two tokens is punctuation."""
    following = [*(start for start, _ in spans), len(text)][1:]
    return [Token(text[a:b], text[b:c].replace(" ", ""), a) for (a, b), c in zip(spans, following, strict=True)]


def _is_mark(character: str) -> bool:
    return unicodedata.category(character).startswith("P") and character not in _SPOKEN_MARKS


def joined(tokens: Sequence[Token], text: str) -> Token:
    """Join neighbouring tokens of the text into one token."""
    first, last = tokens[0], tokens[-1]
    return Token(text[first.start : last.stop], last.punctuation, first.start)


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


def is_written_form(written: str, said: Iterable[Word]) -> bool:
    """Return whether a token is a number, an abbreviation or the like, rather than the words that are said for it."""
    return any(map(str.isdecimal, written)) or _letters(written) != _letters("".join(word.surface for word in said))


def build_transcript(tokens: Iterable[tuple[Token, Sequence[TokenReading]]], text: str, language: str) -> Transcript:
    """Build a transcript from each token's first reading, with the other readings as variants.

    A token with no readings counts as punctuation. A reading with no words is silence.
    """
    words: list[Word] = []
    variants: list[Variant] = []
    passed_over: list[tuple[int, Token, Sequence[TokenReading]]] = []
    for token, readings in _with_punctuation(tokens):
        if not readings[0].words:
            passed_over.append((len(words), token, readings[1:]))
            continue
        start, (best, *others) = len(words), (_placed(reading, token) for reading in readings)
        for i, ((first, _), *rest) in enumerate(best.words, start):
            words.append(first)
            variants += [Variant(i, i + 1, (word,), cost) for word, cost in rest]
        variants += [variant for other in others for variant in _differences(words, start, other)]
    if all(word.phones[0].symbol == FILLER != word.surface for word in words):
        raise InputError(f'nothing in "{text[:40]}" can be read aloud; write what was said, in {language}')
    for place, token, readings in passed_over:
        variants += _pass_over(words, place, token, readings)
    return Transcript(tuple(words), _cheapest(variants))


def _with_punctuation(
    tokens: Iterable[tuple[Token, Sequence[TokenReading]]],
) -> list[tuple[Token, Sequence[TokenReading]]]:
    """Give the punctuation of each token that is most likely not said to the last token that is."""
    kept: list[tuple[Token, Sequence[TokenReading]]] = []
    last = None
    for token, readings in tokens:
        if readings and readings[0].words:
            last = len(kept)
        elif last is not None:
            said, theirs = kept[last]
            marks = ("" if readings else token.written) + token.punctuation
            kept[last] = said._replace(punctuation=said.punctuation + marks), theirs
        kept += [(token, readings)] if readings else []
    return kept


def _placed(reading: TokenReading, token: Token) -> TokenReading:
    """Give the first word of a token's reading the token's spelling, and the last word its punctuation."""

    def placed(word: Word, place: int) -> Word:
        count = len(reading.words)
        spelling = "" if place else None if word.surface == token.written and count == 1 else token.written
        punctuation = token.punctuation if place == count - 1 else ""
        return word._replace(spelling=spelling, punctuation=punctuation)

    return reading._replace(words=[[(placed(w, i), cost) for w, cost in ways] for i, ways in enumerate(reading.words)])


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text).casefold()))


def _differences(words: Sequence[Word], start: int, other: TokenReading) -> list[Variant]:
    """Return the variants that turn words[start:] into another reading, in its likeliest few pronunciations.

    A variant covers only the words that differ, so the graph stays small and the other words keep their own variants.
    """
    stop, own = len(words), list(other.words)
    while min(len(own), stop - start) > 1 and own[-1][0][0] == words[stop - 1]:
        stop, own = stop - 1, own[:-1]
    while min(len(own), stop - start) > 1 and own[0][0][0] == words[start]:
        start, own = start + 1, own[1:]
    first = tuple(ways[0][0] for ways in own)
    changed = [
        ((*first[:i], word, *first[i + 1 :]), cost + _SECOND_CHANGE)
        for i, ways in enumerate(own)
        for word, cost in ways[1:]
    ]
    return [Variant(start, stop, said, other.cost + cost) for said, cost in [(first, 0.0), *changed][:_PRONUNCIATIONS]]


def _pass_over(words: list[Word], place: int, token: Token, readings: Sequence[TokenReading]) -> list[Variant]:
    """Note a token that is most likely not said on a word beside words[place], and return variants that do say it."""
    host = max(place - 1, 0)
    neighbour, variants = words[host], []
    for reading in readings:
        said, cost = tuple(ways[0][0] for ways in _placed(reading, token).words), reading.cost + _SAYING_A_MARK
        variants.append(Variant(host, host + 1, (neighbour, *said) if place else (*said, neighbour), cost))
    if any(map(str.isalnum, token.written)):
        words[host] = neighbour._replace(unsaid=neighbour.unsaid + token.written)
    return variants


def _cheapest(variants: Iterable[Variant]) -> tuple[Variant, ...]:
    """Keep only the first of the variants that put the same words in the same place."""
    first: dict[tuple[int, int, tuple[Word, ...]], Variant] = {}
    for variant in variants:
        first.setdefault((variant.start, variant.stop, variant.words), variant)
    return tuple(first.values())
