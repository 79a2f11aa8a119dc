"""Spanish text to a transcript: words with their syllables and stress, joined into accent groups."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.config import load_config
from inritsu.text.es.normalise import normalise
from inritsu.text.es.spelling import fold, has_vowel, pronounce
from inritsu.text.es.words import ALSO_STRESSED, DETERMINERS, TENS, UNSTRESSED
from inritsu.utterance import Transcript, Word

MAX_CHARACTERS = 20_000
_BREAK = re.compile(r"[,.;:!?…¿¡()\[\]—–]")


@dataclass(frozen=True)
class SpanishConfig:
    seseo: bool


@dataclass(frozen=True)
class SpanishAnalyser:
    config: SpanishConfig

    @staticmethod
    def load(conf: Path | None = None) -> "SpanishAnalyser":
        return SpanishAnalyser(load_config(SpanishConfig, "spanish.conf", conf))

    def __call__(self, text: str) -> Transcript:
        """An accent group is a stressed word with the unstressed ones before it.

        An opening ¿ or ¡ goes with the punctuation of the word before, so one that opens the text is implied.
        """
        if len(text) > MAX_CHARACTERS:
            raise InputError(f"the transcript has {len(text)} characters, over {MAX_CHARACTERS}; split the recording")
        spoken = re.sub(r" -+ ?|-+ |--+", "—", normalise(text))  # a hyphen that stands for a dash
        tokens = re.findall(r"([^\W\d_]+)([\W\d_]*)", spoken)
        if not tokens:
            raise InputError(f'nothing in "{text[:40]}" can be read aloud; write what was said, in Spanish')
        spellings = [fold(surface) for surface, _ in tokens]
        words: list[Word] = []
        for i, (surface, punctuation) in enumerate(tokens):
            if not (re.fullmatch("[a-záéíóúüñ]+", spellings[i]) and has_vowel(spellings[i])):
                raise InputError(f'cannot read "{surface[:40]}" as Spanish; spell it as it was said')
            syllables, stress = pronounce(spellings[i], self.config.seseo)
            last = i + 1 == len(tokens) or _BREAK.search(punctuation)  # with nothing to lean on, any word is stressed
            words.append(
                Word(
                    surface,
                    syllables,
                    lemma=spellings[i],
                    accent=stress if last or not _leans(spellings, i) else 0,
                    joins=bool(words) and not words[-1].accent,
                    punctuation=punctuation.replace(" ", ""),
                )
            )
        return Transcript(tuple(words))


def _leans(spellings: Sequence[str], i: int) -> bool:
    """Whether a word that is not the last is unstressed: a function word, or the tens of treinta y dos."""
    word = spellings[i]
    if word in TENS:
        return spellings[i + 1] == "y"
    return word in UNSTRESSED and not (i and word.startswith(ALSO_STRESSED) and spellings[i - 1] in DETERMINERS)


def breath_group_starts(words: Sequence[Word]) -> list[int]:
    """The words that follow a pause, going by the text: after a stop, comma, dash or bracket, and at ¿ and ¡."""
    return [i for i in range(1, len(words)) if _BREAK.search(words[i - 1].punctuation)]
