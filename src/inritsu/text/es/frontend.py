"""Spanish text to a transcript: words with their syllables and stress, joined into accent groups."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.text.es.spelling import PHONE, fold, from_lexicon, has_vowel, pronounce
from inritsu.text.es.wording import SpanishWording
from inritsu.text.es.words import ALSO_STRESSED, DETERMINERS, TENS, UNSTRESSED
from inritsu.text.forms.reader import Reader
from inritsu.text.forms.ways import RANK_COST, combine, pool
from inritsu.text.lexicon import Lexicon, read_additions
from inritsu.text.written import Token, TokenReading, build_transcript, cleaned
from inritsu.utterance import Mora, Transcript, Word

_WORDING = SpanishWording()
_READER = Reader(_WORDING)
_LONGEST_INITIALS = 4
_HYPHEN_FOR_DASH = r"(?<=\D) -+ ?(?=\D)|(?<=\D)--+|(?<=\D)-(?= [^a-zá-ú\d])"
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
        text = re.sub(_HYPHEN_FOR_DASH, "—", cleaned(text))
        is_shouted = text.isupper() and " " in text  # then capitals mark no initials
        said = []
        for whole, ways in _READER.tokens(text):
            is_listed = any(map(self.lexicon.ways, whole.spellings))
            for token in [whole] if ways or is_listed else _words_of(whole):
                said.append((token, self._readings(token, ways or [token.written], is_shouted)))
        return _in_accent_groups(build_transcript(said, text, "Spanish"))

    def _readings(self, token: Token, ways: Sequence[str], is_shouted: bool) -> list[TokenReading]:
        if listed := next(filter(self.lexicon.ways, token.spellings), None):
            return [TokenReading([self._words(listed)])]
        if not any(map(str.isalnum, token.written)) and ways == [token.written]:
            return []
        said = (
            combine(*(_as_word_or_letters(word, is_shouted) for word in way.replace("'", "").split())) for way in ways
        )
        readings = enumerate(pool(*said))
        return [TokenReading(list(map(self._words, way.split())), rank * RANK_COST) for rank, way in readings]

    def _words(self, surface: str) -> list[tuple[Word, float]]:
        ways = self._pronunciations(surface)
        return [(Word(surface, syllables, fold(surface), accent=stress), cost) for (syllables, stress), cost in ways]

    def _pronunciations(self, surface: str) -> list[tuple[tuple[tuple[Mora, ...], int], float]]:
        spelling = fold(surface)
        if listed := self.lexicon.ways(surface):
            return [(from_lexicon(spelling, phones), cost) for phones, cost in listed]
        if not (re.fullmatch("[a-záéíóúüñ]+", spelling) and has_vowel(spelling)):
            raise InputError(f'cannot read "{surface[:40]}" as Spanish; spell it as it was said')
        return [(pronounce(spelling, self.config.seseo), 0.0)]


def _words_of(token: Token) -> list[Token]:
    """Split a plain token at its hyphens and apostrophes. A token with no letters stays as it is."""
    parts = list(re.finditer(r"([^\W\d_]+)([\W\d_]*)", token.written))
    words = [Token(part[1], part[2], token.start + part.start()) for part in parts]
    return (
        [*words[:-1], words[-1]._replace(punctuation=words[-1].punctuation + token.punctuation)] if words else [token]
    )


def _as_word_or_letters(word: str, is_shouted: bool) -> list[str]:
    """Return the ways to say a word, which is spelled aloud if it cannot be read as a word: DNI and km, but not ONU."""
    letters = fold(word)
    spelled = _WORDING.letters(letters)[:2]
    if not spelled or not has_vowel(letters):
        return spelled or [word]
    if is_shouted or not (word.isupper() and 1 < len(word) <= _LONGEST_INITIALS):
        return [word]
    is_awkward = re.search("^(?![pbcgf][lr]|[td]r|ch|ll)[^aeiouy]{2}|[^aeiouy]{2}$|^[aeiou]{2,3}$", letters)
    return [*spelled, word] if is_awkward else [word, *spelled]


def _in_accent_groups(transcript: Transcript) -> Transcript:
    """Take the stress from the words that lean on the next, in the likeliest reading and in each variant."""
    words, variants = _grouped(transcript.words), []
    for variant in transcript.variants:
        start = max(variant.start - 2, 0)  # a word's stress depends on its neighbours, and its group on their stress
        before, after = transcript.words[start : variant.start], transcript.words[variant.stop : variant.stop + 2]
        own = _grouped([*before, *variant.words, *after])[len(before) :]
        changes_next = bool(after) and own[len(variant.words)].joins != words[variant.stop].joins
        variants.append(
            variant._replace(stop=variant.stop + changes_next, words=own[: len(variant.words) + changes_next])
        )
    return Transcript(words, tuple(variants))


def _grouped(words: Sequence[Word]) -> tuple[Word, ...]:
    spellings, grouped = [word.lemma for word in words], list[Word]()
    for i, word in enumerate(words):
        is_last = i + 1 == len(words) or _BREAK.search(word.punctuation)  # before a break, every word is stressed
        accent = word.accent if is_last or not _leans(spellings, i) else 0
        grouped.append(word._replace(accent=accent, joins=bool(grouped) and not grouped[-1].accent))
    return tuple(grouped)


def _leans(spellings: Sequence[str], i: int) -> bool:
    """Return whether word i, which is not the last, is unstressed: a function word, or the tens of treinta y dos."""
    word = spellings[i]
    if word in TENS:
        return spellings[i + 1] == "y"
    return word in UNSTRESSED and not (i and word.startswith(ALSO_STRESSED) and spellings[i - 1] in DETERMINERS)


def breath_group_starts(words: Sequence[Word]) -> list[int]:
    """Return the indices of the words that the text puts after a pause: a stop, comma, dash, bracket, ¿ or ¡."""
    return [i for i in range(1, len(words)) if _BREAK.search(words[i - 1].punctuation)]
