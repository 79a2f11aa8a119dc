"""Any language: transcripts of phones, or of words with a pronunciation lexicon."""

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from inritsu.errors import InputError
from inritsu.storage.encodings import read_lines
from inritsu.text.written import plain_word
from inritsu.utterance import FILLER, Transcript, Variant, Word

MAX_PHONES = 20_000
_NUMBER = re.compile(r"\d*\.\d+(e-?\d+)?|\d+")
OTHER_PRONUNCIATION = 0.1  # nats: a lexicon's order says little


def _word(surface: str, phones: Sequence[str], punctuation: str = "") -> Word:
    return plain_word(surface, phones)._replace(punctuation=punctuation)


def _checked(transcript: Transcript) -> Transcript:
    if not transcript.words:
        raise InputError("the transcript has no words; write what was said")
    if (count := sum(len(word.phones) for word in transcript.words)) > MAX_PHONES:
        raise InputError(f"the transcript has {count} phones, over {MAX_PHONES}; split the recording")
    return transcript


def from_phones(text: str) -> Transcript:
    """Return a transcript of exactly these phones, silences included. Each phone is a word."""
    return _checked(Transcript(tuple(_word(phone, [phone]) for phone in text.split()), pauses=(), verbatim=True))


def _key(word: str) -> str:
    return unicodedata.normalize("NFC", word).replace("’", "'").casefold()


@dataclass(frozen=True)
class Lexicon:
    pronunciations: dict[str, dict[tuple[str, ...], float]]  # by word: the probability of each pronunciation

    @staticmethod
    def read(path: Path, may_be_empty: bool = False) -> "Lexicon":
        """Read a lexicon in the form of Kaldi (also lexiconp.txt), CMUdict, the Montreal Forced Aligner or TIMIT."""
        pronunciations: dict[str, dict[tuple[str, ...], float]] = {}
        for place, line in read_lines(path, composed=False):
            if line.startswith((";;", "; ", "# ")) or line == ";":
                continue
            word, *phones = re.sub(r"\s#\s.*", "", line).split()
            if phones and phones[0].startswith("/") and phones[-1].endswith("/"):
                phones = " ".join(phones).strip("/").split()
            numbers: list[float] = []  # the probability, and MFA's three figures about silence
            while (
                len(phones) > 1
                and _NUMBER.fullmatch(phones[0])
                and ("." in phones[0] or (not numbers and phones[0] == "1"))
            ):
                numbers.append(float(phones.pop(0)))
            if not phones:
                raise InputError(f'{place}: "{word}" has no phones; write them after it, with spaces between')
            word = re.sub(r"(?<=.)(\(\d+\)|~\w+)$", "", word)  # CMUdict's READ(1), TIMIT's read~v_past
            pronunciations.setdefault(_key(word), {}).setdefault(tuple(phones), max(numbers[0], 1e-3) if numbers else 1)
        if not (pronunciations or may_be_empty):
            raise InputError(f"{path} has no words; write a word and its phones on each line")
        return Lexicon(pronunciations)

    def ways(self, word: str) -> list[tuple[tuple[str, ...], float]]:
        """Return a word's pronunciations, the likeliest first, with their costs in nats. An unknown word has none."""
        known = self.pronunciations.get(_key(word), {})
        ranked = sorted(known, key=lambda phones: -known[phones])
        return [
            (phones, math.log(known[ranked[0]] / known[phones]) + OTHER_PRONUNCIATION if rank else 0.0)
            for rank, phones in enumerate(ranked)
        ]

    def words(self, surface: str) -> list[tuple[Word, float]]:
        return [(plain_word(surface, phones), cost) for phones, cost in self.ways(surface)]

    def __call__(self, text: str) -> Transcript:
        """Look up each word of a text. An unknown word becomes a filler, which matches any speech."""
        words: list[Word] = []
        variants = []
        for surface, punctuation in (
            part for token in unicodedata.normalize("NFC", text).split() for part in self._split(token)
        ):
            if not surface:
                words[-1:] = [word._replace(punctuation=word.punctuation + punctuation) for word in words[-1:]]
                continue
            (best, _), *others = self.ways(surface) or [((FILLER,), 0.0)]
            for phones, cost in others:
                variants.append(Variant(len(words), len(words) + 1, (_word(surface, phones, punctuation),), cost))
            words.append(_word(surface, best, punctuation))
        return _checked(Transcript(tuple(words), tuple(variants)))

    def _split(self, token: str) -> list[tuple[str, str]]:
        """Split a token into words, each with its punctuation. A word keeps marks that the lexicon lists: `mr.`."""
        marks = [unicodedata.category(character).startswith("P") for character in token] + [False]
        first, last = marks.index(False), len(token) - [*marks[-2::-1], False].index(False)
        if first == len(token):
            return [("", token)]
        spans = sorted(
            ((a, b) for a in range(first + 1) for b in range(last, len(token) + 1)), key=lambda s: s[0] - s[1]
        )
        for start, stop in spans:
            if _key(token[start:stop]) in self.pronunciations:
                return [(token[start:stop], token[stop:])]
        parts = re.findall(r"[^-–—/,]+[-–—/,]*", token)
        if len(parts) > 1:
            return [word for part in parts for word in self._split(part)]
        return [(token[first:last], token[last:])]


def read_additions(path: Path | None, is_phone: Callable[[str], object], phones: str) -> Lexicon:
    """Read the user's lexicon for a language that has a front end, and check its phones.

    `phones` describes the right notation, for the error message.
    """
    lexicon = Lexicon.read(path) if path else Lexicon({})
    for word, ways in lexicon.pronunciations.items():
        if wrong := [phone for way in ways for phone in way if phone != FILLER and not is_phone(phone)]:
            raise InputError(f'{path}: "{word}" has the phone "{wrong[0]}", which is not known; write {phones}')
    return lexicon
