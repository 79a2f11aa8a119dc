"""English text to a transcript in ARPAbet: from the user's lexicon, or CMUdict, or else by a guess."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from string import ascii_lowercase, ascii_uppercase

from inritsu.text.en.dictionary import fold, look_up
from inritsu.text.en.wording import EnglishWording
from inritsu.text.forms.grammar import WORD
from inritsu.text.forms.reader import Reader
from inritsu.text.forms.ways import RANK_COST
from inritsu.text.lexicon import OTHER_PRONUNCIATION, Lexicon, read_additions
from inritsu.text.markup import with_whole_contractions
from inritsu.text.written import (
    GUESSED,
    Token,
    TokenReading,
    as_filler,
    build_transcript,
    cleaned,
    plain_word,
)
from inritsu.utterance import Transcript, Word

ARPABET = re.compile("(A[AEHOWY]|E[HRY]|I[HY]|O[WY]|U[HW])[012]?|[BDFGKLMNPRSTVWYZ]|[CDHJSTZ]H|NG")
_GUESSES, _WORST_GUESS = 3, 4.0  # how many guesses are offered, and at most how many nats behind the best
_LONGEST_INITIALS = 5
_LOWER = str.maketrans(ascii_uppercase, ascii_lowercase)
_LONGEST_WORD = 60
_READER = Reader(EnglishWording())

Pronunciations = list[tuple[Word, float]]


@dataclass(frozen=True)
class EnglishAnalyser:
    lexicon: Lexicon

    @staticmethod
    def load(lexicon: Path | None = None) -> "EnglishAnalyser":
        return EnglishAnalyser(read_additions(lexicon, ARPABET.fullmatch, "ARPAbet, as in `tomato T AH0 M AA1 T OW2`"))

    def __call__(self, text: str) -> Transcript:
        text = with_whole_contractions(cleaned(text))
        is_shouted = text.isupper() and text.count(" ") > 1  # then capitals mark no initials or numerals
        said = []
        for whole, ways in _READER.tokens(text.translate(_LOWER) if is_shouted else text):
            for token in [whole] if ways else self._parts(whole):
                said.append((token._replace(written=text[token.start : token.stop]), self._readings(token, ways)))
        return build_transcript(said, text, "English")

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

    def readings(self, token: Token, *_: Token | None) -> tuple[Token, list[TokenReading]]:
        """Return a token that stands in another language's text, and its readings in English."""
        return token, self._readings(token, next((ways for _, ways in _READER.tokens(token.written)), []))

    def _readings(self, token: Token, ways: Sequence[str]) -> list[TokenReading]:
        written, plain = token.written, fold(token.written)
        if own := next(filter(None, map(self.lexicon.words, token.spellings)), None):
            return [TokenReading([own])]
        if not ways and (any(c.isalpha() and not c.isascii() for c in plain) or len(written) > _LONGEST_WORD):
            return as_filler(token)
        if "-" in written and (known := _from_dictionary(written)):
            return [TokenReading([known])]
        if not ways and re.fullmatch(WORD, plain):
            return [TokenReading([self._word(written)])]
        ways = ways or list(filter(None, [" ".join(re.findall(WORD, plain))]))
        said = (way.replace(" 's", "'s").split() for way in ways)
        return [TokenReading(list(map(self._part, words)), rank * RANK_COST) for rank, words in enumerate(said)]

    def _part(self, word: str) -> Pronunciations:
        return (
            [(plain_word(word, _spelled_out(word.lower())), 0.0)] if re.fullmatch("[A-Z]", word) else self._word(word)
        )

    def _word(self, surface: str) -> Pronunciations:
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
            return _distinct([(initials, 0.0), *((word, cost + RANK_COST) for word, cost in guesses)])
        return _distinct([*guesses, (initials, RANK_COST)]) if may_be_initials else guesses

    def _possessive(self, surface: str) -> Pronunciations:
        if not fold(surface).lower().endswith("'s"):
            return []
        known = self.lexicon.words(surface[:-2]) or _from_dictionary(surface[:-2])
        return [(plain_word(surface, _with_s([phone.symbol for phone in word.phones])), cost) for word, cost in known]


def _from_dictionary(surface: str) -> Pronunciations:
    ways = look_up(fold(surface).lower())
    return _distinct([(plain_word(surface, way), OTHER_PRONUNCIATION if i else 0.0) for i, way in enumerate(ways)])


def _guesses(surface: str) -> Pronunciations:
    from inritsu.text.en.g2p import shipped_model  # imported late, as it needs numpy

    guessed = shipped_model().guess(fold(surface).lower())
    ways = [(plain_word(surface, phones)._replace(pos=GUESSED), cost) for phones, cost in guessed]
    return [(word, cost) for word, cost in _distinct(ways)[:_GUESSES] if cost < _WORST_GUESS]


def _distinct(ways: Pronunciations) -> Pronunciations:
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
