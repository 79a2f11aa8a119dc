"""Mandarin text to a transcript: words by jieba, as initials and finals with their tones.

A Chinese word's lemma is its simplified form, and its tones are those before sandhi. A word in Latin letters is read as
English, in ARPAbet.
"""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path

from opencc import OpenCC

from inritsu.text.en.frontend import ARPABET, EnglishAnalyser
from inritsu.text.lexicon import Lexicon, read_additions
from inritsu.text.written import HAN, Token, TokenReading, as_filler, build_transcript, cleaned
from inritsu.text.zh import dictionary, pinyin, words
from inritsu.text.zh.marks import GivenSyllable, unmarked
from inritsu.text.zh.wording import pieces
from inritsu.utterance import Transcript, Word

_OTHER_READING = 0.5  # nats for each place down the list


def _is_phone(symbol: str) -> bool:
    return any(kind.fullmatch(symbol) for kind in (pinyin.INITIAL, pinyin.FINAL, ARPABET)) or pinyin.is_syllable(symbol)


class MandarinAnalyser:
    def __init__(self, lexicon: Path | None = None) -> None:
        self._lexicon = read_additions(lexicon, _is_phone, "pinyin with tones, as in `银行 yin2 hang2`")
        self._english = EnglishAnalyser(Lexicon({}))
        self._simplify = OpenCC("t2s").convert

    def __call__(self, text: str) -> Transcript:
        text, given, _ = unmarked(cleaned(text))
        if not re.search(rf"[{HAN}\d]", text):  # text that is all in Latin letters is not Mandarin
            return build_transcript([], text, "Chinese characters")
        found = list(self._tokens(text, self._plain(text), given))
        following = [*(start for start, _, _ in found), len(text)][1:]
        tokens = [
            (Token(text[start:stop], text[stop:end].replace(" ", ""), start), readings)
            for (start, stop, readings), end in zip(found, following, strict=True)
        ]
        return words.read_in_context(build_transcript(tokens, text, "Chinese characters"))

    def _plain(self, text: str) -> str:
        """Return the text in simplified characters and plain digits and letters, keeping every offset."""
        simple = self._simplify(text)
        if len(simple) != len(text):
            simple = "".join(self._simplify(character)[:1] or character for character in text)
        narrow = (unicodedata.normalize("NFKC", c) if re.match("[！-＋－-ｚ]", c) else c for c in simple)
        return words.with_particle_zhe("".join(str(int(c)) if c.isdecimal() else c for c in narrow))

    @cached_property
    def _entries(self) -> dict[str, str]:
        """The lexicon's words, by their plain forms."""
        return {self._plain(word): word for word in self._lexicon.pronunciations}

    def _tokens(
        self, text: str, plain: str, given: Mapping[int, GivenSyllable]
    ) -> Iterator[tuple[int, int, list[TokenReading]]]:
        """Yield each token's start, stop and readings."""
        for match, ways in pieces(plain):
            start, stop = match.span()
            if match["han"]:
                joined = {at + 1 - start for at, one in given.items() if one.size > 1}
                for word, pos in words.with_erhua_joined(self._segment(match[0]), joined, self._entries):
                    stop = start + len(word)
                    own = {at - start: given[at] for at in range(start, stop) if at in given}
                    yield start, stop, self._of_word(text[start:stop], word, pos, own)
                    start = stop
            elif listed := self._listed(text[start:stop], match[0]):
                yield start, stop, listed
            elif match["latin"]:
                yield start, stop, self._english.readings(Token(match[0], "", start), None, None)[1]
            else:
                said = ([_ways(way, way)[:1]] if way else [] for way in ways)
                yield start, stop, [TokenReading(words, i * _OTHER_READING) for i, words in enumerate(said)]

    def _segment(self, characters: str) -> Iterator[tuple[str, str]]:
        """Split characters into words, each with its part of speech.

        A lexicon's word of two or more characters stays whole. An unknown character is a word by itself.
        """
        start = at = 0
        longest = max(map(len, self._entries), default=0)
        while at < len(characters):
            candidates = (characters[at : at + size] for size in range(min(longest, len(characters) - at), 1, -1))
            if word := next((candidate for candidate in candidates if candidate in self._entries), ""):
                yield from words.tagged(characters[start:at])
                yield word, "n"
                start = at + len(word)
            at += len(word) or 1
        yield from words.tagged(characters[start:])

    def _listed(self, written: str, plain: str) -> list[TokenReading]:
        ways = self._lexicon.ways(self._entries.get(plain.casefold(), written))
        listed = [(words.listed(written, plain, pinyin.from_lexicon(way)), cost) for way, cost in ways]
        return [TokenReading([listed])] if listed else []

    def _of_word(self, written: str, plain: str, pos: str, given: Mapping[int, GivenSyllable]) -> list[TokenReading]:
        if not given and (listed := self._listed(written, plain)):
            return [TokenReading([[(word._replace(pos=(pos,)), cost) for word, cost in listed[0].words[0]]])]
        if not (given or dictionary.is_known(plain[0])):
            return as_filler(Token(written, "", 0))
        return [TokenReading([[(words.word(written, plain, pos, given), 0.0)]])]


def _ways(written: str, plain: str) -> list[tuple[Word, float]]:
    return [(words.word(written, plain, "m", {}), 0.0)]
