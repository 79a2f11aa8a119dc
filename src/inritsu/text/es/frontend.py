"""Spanish text to a transcript: words with their syllables and stress, joined into accent groups."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.text.es.normalise import PHRASE, normalise
from inritsu.text.es.spelling import PHONE, fold, from_lexicon, has_vowel, pronounce
from inritsu.text.es.words import ALSO_STRESSED, DETERMINERS, TENS, UNSTRESSED
from inritsu.text.lexicon import Lexicon, read_additions
from inritsu.text.written import Token, cleaned, join_phrases, joined, owners, tokenise
from inritsu.utterance import Mora, Transcript, Variant, Word

_STAND_IN = "Palabradelléxico"
_BREAK = re.compile(r"[,.;:!?…¿¡()\[\]—–]")


@dataclass(frozen=True)
class SpanishConfig:
    seseo: bool


@dataclass(frozen=True)
class SpanishAnalyser:
    config: SpanishConfig
    lexicon: Lexicon = field(default_factory=lambda: Lexicon({}))

    @staticmethod
    def load(conf: Path | None = None, lexicon: Path | None = None) -> "SpanishAnalyser":
        own = read_additions(lexicon, PHONE.fullmatch, "those of conf/phones/es.txt, as in `jazz jj a1 s`")
        return SpanishAnalyser(load_config(SpanishConfig, "spanish.conf", conf), own)

    def __call__(self, text: str) -> Transcript:
        """Analyse a text, joining each stressed word and the unstressed words before it into an accent group.

        An opening ¿ or ¡ goes with the punctuation of the word before, so one that opens the text is implied.
        """
        text = cleaned(text)
        written = join_phrases(tokenise(text), text, PHRASE)
        tokens = self._spoken(text, written)
        if not tokens:
            raise InputError(f'nothing in "{text[:40]}" can be read aloud; write what was said, in Spanish')
        spellings = [fold(surface) for surface, _ in tokens]
        as_written = self._as_written(tokens, written, text)
        words: list[Word] = []
        variants = []
        for i, (surface, punctuation) in enumerate(tokens):
            last = i + 1 == len(tokens) or _BREAK.search(punctuation)  # before a break, every word is stressed
            word = Word(
                surface,
                (),
                lemma=spellings[i],
                joins=bool(words) and not words[-1].accent,
                punctuation=punctuation.replace(" ", ""),
                spelling=as_written[i],
            )
            (best, _), *others = (
                (word._replace(morae=syllables, accent=stress if last or not _leans(spellings, i) else 0), cost)
                for (syllables, stress), cost in self._pronunciations(surface)
            )
            words.append(best)
            variants += [Variant(i, i + 1, (other,), cost) for other, cost in others]
        return Transcript(tuple(words), tuple(variants))

    def _spoken(self, text: str, written: Sequence[Token]) -> list[tuple[str, str]]:
        """Return the spoken words, each with the punctuation after it.

        While the rules normalise the text, a placeholder hides each word of the lexicon from them.
        """
        listed = [token for token in written if self.lexicon.ways(token.written)]
        for token in reversed(listed):
            text = text[: token.start] + _STAND_IN + text[token.start + len(token.written) :]
        spoken = re.sub(r" -+ ?|-+ |--+", "—", normalise(text))  # a hyphen that stands for a dash
        own = (token.written for token in listed)
        found = re.findall(r"([^\W\d_]+)([\W\d_]*)", spoken)
        return [(next(own, word) if word == _STAND_IN else word, punctuation) for word, punctuation in found]

    def _as_written(self, said: Sequence[tuple[str, str]], written: Sequence[Token], text: str) -> list[str | None]:
        """Return the `Word.spelling` of each spoken word.

        A token that gives no word of its own joins the one before.
        """
        if not written:
            return [None] * len(said)
        alone = [[[word] for word, _ in self._spoken(one.written, [one._replace(start=0)])] for one in written]
        theirs = [owner for (owner,) in owners(alone, [[word] for word, _ in said])]
        spellings: list[str | None] = []
        for owner, following in pairwise([*dict.fromkeys(theirs), len(written)]):
            own = said[len(spellings) : bisect_right(theirs, owner)]
            token = joined([written[i] for i in range(owner, following) if i == owner or alone[i]], text)
            is_abbreviated = token.punctuation.startswith(".") and "." not in own[-1][1]
            spelling = f"{token.written}." if is_abbreviated else token.written
            is_plain = spelling.split("-") == [word for word, _ in own]
            spellings += [None] * len(own) if is_plain else [spelling, *[""] * (len(own) - 1)]
        return spellings

    def _pronunciations(self, surface: str) -> list[tuple[tuple[tuple[Mora, ...], int], float]]:
        spelling = fold(surface)
        if listed := self.lexicon.ways(surface):
            return [(from_lexicon(spelling, phones), cost) for phones, cost in listed]
        if not (re.fullmatch("[a-záéíóúüñ]+", spelling) and has_vowel(spelling)):
            raise InputError(f'cannot read "{surface[:40]}" as Spanish; spell it as it was said')
        return [(pronounce(spelling, self.config.seseo), 0.0)]


def _leans(spellings: Sequence[str], i: int) -> bool:
    """Return whether word i, which is not the last, is unstressed: a function word, or the tens of treinta y dos."""
    word = spellings[i]
    if word in TENS:
        return spellings[i + 1] == "y"
    return word in UNSTRESSED and not (i and word.startswith(ALSO_STRESSED) and spellings[i - 1] in DETERMINERS)


def breath_group_starts(words: Sequence[Word]) -> list[int]:
    """Return the indices of the words that the text puts after a pause: a stop, comma, dash, bracket, ¿ or ¡."""
    return [i for i in range(1, len(words)) if _BREAK.search(words[i - 1].punctuation)]
