"""English text to a transcript in ARPAbet: from the user's lexicon, or CMUdict, or else by a guess."""

import re
from dataclasses import dataclass
from pathlib import Path
from string import ascii_lowercase, ascii_uppercase

from inritsu.text.en.dictionary import look_up
from inritsu.text.en.normalise import PHRASE, fold, read
from inritsu.text.lexicon import OTHER_PRONUNCIATION, Lexicon, read_additions
from inritsu.text.written import (
    GUESSED,
    Token,
    TokenReading,
    as_filler,
    build_transcript,
    cleaned,
    join_phrases,
    plain_word,
    tokenise,
)
from inritsu.utterance import Transcript, Word

ARPABET = re.compile("(A[AEHOWY]|E[HRY]|I[HY]|O[WY]|U[HW])[012]?|[BDFGKLMNPRSTVWYZ]|[CDHJSTZ]H|NG")
_OTHER_READING = 0.5  # nats for each place down the list
_GUESSES, _WORST_GUESS = 3, 4.0  # how many guesses are offered, and at most how many nats behind the best
_LONGEST_INITIALS = 5
_LOWER = str.maketrans(ascii_uppercase, ascii_lowercase)
_LONGEST_WORD = 60

Ways = list[tuple[Word, float]]


@dataclass(frozen=True)
class EnglishAnalyser:
    lexicon: Lexicon

    @staticmethod
    def load(lexicon: Path | None = None) -> "EnglishAnalyser":
        return EnglishAnalyser(read_additions(lexicon, ARPABET.fullmatch, "ARPAbet, as in `tomato T AH0 M AA1 T OW2`"))

    def __call__(self, text: str) -> Transcript:
        text = cleaned(text)
        tokens = [part for token in join_phrases(tokenise(text), text, PHRASE) for part in self._parts(token)]
        if text.isupper() and len(tokens) > 2:  # in text that is all capitals, they mark no initials or numerals
            tokens = [token._replace(written=token.written.translate(_LOWER)) for token in tokens]
        said = map(self.readings, tokens, [None, *tokens], [*tokens[1:], None])
        as_written = ((one._replace(written=text[one.start :][: len(one.written)]), ways) for one, ways in said)
        return build_transcript(as_written, text, "English")

    def _parts(self, token: Token) -> list[Token]:
        """Split a hyphenated compound into its words, unless it has a pronunciation of its own, as vis-a-vis has."""
        parts = list(re.finditer(r"([^-]+)(-?)", token.written))
        if not re.fullmatch(r"[^\W\d_]+(-[^\W\d_]+)+(['’]s)?", token.written) or self.lexicon.ways(token.written):
            return [token]
        if whole := _from_dictionary(token.written):
            apart = [self._word(part[1])[0][0] for part in parts]
            if _sounds(apart) not in (_sounds([word]) for word, _ in whole):
                return [token]
        return [Token(part[1], part[2] or token.punctuation, token.start + part.start()) for part in parts]

    def readings(self, token: Token, before: Token | None, after: Token | None) -> tuple[Token, list[TokenReading]]:
        written = token.written
        token, said = read(token, before, after)
        if own := self.lexicon.words(written) or self.lexicon.words(written + token.punctuation[:1]):
            return token, [TokenReading([own])]
        if any(c.isalpha() and not c.isascii() for c in fold(written)) or len(written) > _LONGEST_WORD:
            return token, as_filler(token)
        if "-" in written and (known := _from_dictionary(written)):
            return token, [TokenReading([known])]
        is_word = said[0] == fold(written)  # no rule rewrote the token, so a capital A may be the article
        ways = [[self._word(written)]] if is_word else []
        ways += [[self._part(part) for part in way.split()] for way in said[is_word:] if way]
        return token, [TokenReading(way, rank * _OTHER_READING) for rank, way in enumerate(ways)]

    def _part(self, word: str) -> Ways:
        return (
            [(plain_word(word, _spelled_out(word.lower())), 0.0)] if re.fullmatch("[A-Z]", word) else self._word(word)
        )

    def _word(self, surface: str) -> Ways:
        """Return a word's pronunciations with their costs. Capitals may be initials even if they spell a word: US."""
        plain = fold(surface)
        stem, has_s = re.sub("'?s$", "", plain), plain.endswith("s")
        letters = _spelled_out(stem.lower())
        initials = plain_word(surface, _with_s(letters) if has_s else letters)
        may_be_initials = stem.isupper() and stem.isalpha() and len(stem) <= _LONGEST_INITIALS
        if known := self.lexicon.words(surface):
            return known
        if known := _from_dictionary(surface) or self._possessive(surface):
            return _distinct([*known, (initials, _WORST_GUESS)]) if may_be_initials else known
        initials = initials._replace(pos=GUESSED)
        guesses = _guesses(surface) if re.search("[aeiouy]", plain.lower()) else []
        if not guesses or (may_be_initials and re.search("^.{0,3}$|[^AEIOUY]{3}", stem)):
            return _distinct([(initials, 0.0), *((word, cost + _OTHER_READING) for word, cost in guesses)])
        return _distinct([*guesses, (initials, _OTHER_READING)]) if may_be_initials else guesses

    def _possessive(self, surface: str) -> Ways:
        if not fold(surface).lower().endswith("'s"):
            return []
        known = self.lexicon.words(surface[:-2]) or _from_dictionary(surface[:-2])
        return [(plain_word(surface, _with_s([phone.symbol for phone in word.phones])), cost) for word, cost in known]


def _from_dictionary(surface: str) -> Ways:
    ways = look_up(fold(surface).lower())
    return _distinct([(plain_word(surface, way), OTHER_PRONUNCIATION if i else 0.0) for i, way in enumerate(ways)])


def _guesses(surface: str) -> Ways:
    from inritsu.text.en.g2p import shipped_model  # imported late, as it needs numpy

    guessed = shipped_model().guess(fold(surface).lower())
    ways = [(plain_word(surface, phones)._replace(pos=GUESSED), cost) for phones, cost in guessed]
    return [(word, cost) for word, cost in _distinct(ways)[:_GUESSES] if cost < _WORST_GUESS]


def _distinct(ways: Ways) -> Ways:
    """Keep only the first of the pronunciations that differ only in stress, which the aligner does not hear."""
    first: dict[tuple[str, ...], tuple[Word, float]] = {}
    for word, cost in ways:
        first.setdefault(_sounds([word]), (word, cost))
    return list(first.values())


def _sounds(words: list[Word]) -> tuple[str, ...]:
    return tuple(phone.symbol.rstrip("012") for word in words for phone in word.phones)


def _spelled_out(letters: str) -> list[str]:
    return [phone for letter in letters if letter.isalpha() for phone in look_up(f"{letter}.")[0]]


def _with_s(phones: list[str]) -> list[str]:
    last = phones[-1] if phones else "S"
    if last in ("S", "Z", "SH", "ZH", "CH", "JH"):
        return [*phones, "IH0", "Z"]
    return [*phones, "S" if last in ("P", "T", "K", "F", "TH") else "Z"]
