"""Japanese text to a transcript: words with their morae, and the other readings that the audio may show."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.config import find_config, load_config
from inritsu.text.ja import kana, openjtalk, ruby, variants
from inritsu.utterance import Transcript, Variant, Word

MAX_CHARACTERS = 10_000
_PIECE = 300  # characters given to Open JTalk at once: it fails on long input


@dataclass(frozen=True)
class TextConfig:
    analyses: int
    max_reading_cost: float


@dataclass(frozen=True)
class Analyser:
    config: TextConfig
    word_list: Mapping[str, str]

    @staticmethod
    def load(conf: Path | None = None) -> "Analyser":
        word_list = ruby.read_word_list(find_config("readings.txt", conf))
        return Analyser(load_config(TextConfig, "text.conf", conf), word_list)

    def __call__(self, text: str) -> Transcript:
        if len(text) > MAX_CHARACTERS:
            raise InputError(f"the transcript has {len(text)} characters, over {MAX_CHARACTERS}; split the recording")
        plain, rubies = ruby.strip_ruby(_clean(text))
        words: list[Word] = []
        found: list[Variant] = []
        for start, stop in _pieces(plain, rubies):
            inside = [ruby.Ruby(r.start - start, r.stop - start, r.reading) for r in rubies if start <= r.start < stop]
            piece = self._analyse(plain[start:stop], inside)
            found += [v._replace(start=v.start + len(words), stop=v.stop + len(words)) for v in piece.variants]
            words += piece.words
        if not words:
            raise InputError(f'nothing in "{text[:40]}" can be read aloud; write what was said, in Japanese')
        return Transcript(tuple(words), tuple(found))

    def _analyse(self, text: str, rubies: list[ruby.Ruby]) -> Transcript:
        if not text.strip():
            return Transcript(())
        original = entries = next(openjtalk.paths(text, 1))[0]
        rubies = rubies + ruby.listed_words(text, entries, rubies, self.word_list)
        if rubies:
            entries = ruby.fix_readings(text, entries, rubies)
            words, fixed = openjtalk.from_entries(text, entries, second_guess=True)
        else:
            words, fixed = openjtalk.first_choice(text, entries), set()
        if self.config.analyses <= 1:
            return Transcript(tuple(words))
        distinct: dict[object, Variant] = {}
        heard = kana.sounds(words)
        for variant in (
            *variants.habit_variants(words, fixed),
            *variants.dictionary_variants(
                text, entries, words, set(entries) - set(original), self.config.analyses, self.config.max_reading_cost
            ),
        ):
            said = kana.sounds(Transcript(tuple(words)).choose([variant]))
            if said != heard:
                distinct.setdefault(said, variant)
        return Transcript(tuple(words), tuple(distinct.values()))


def _clean(text: str) -> str:
    """Text that MeCab keeps character for character, so that its positions are ours."""
    text = re.sub(r"\s+", " ", kana.widen(unicodedata.normalize("NFC", text)))
    return "".join(c for c in text if unicodedata.category(c) not in ("Cc", "Cf", "Co", "Mn")).strip()


def _pieces(text: str, rubies: list[ruby.Ruby]) -> Iterator[tuple[int, int]]:
    """Sentence by sentence, since each variant analyses its piece again. A long one is cut, but never inside a ruby."""
    start = 0
    while start < len(text):
        window = text[start : start + _PIECE]
        if sentence := re.match(r".*?。[^\w]*", window):
            stop = start + sentence.end()
        else:
            clause = max(window.rfind(mark) for mark in "、！？ ") + 1 if start + _PIECE < len(text) else 0
            stop = start + (clause or len(window))
        stop = next((r.stop for r in rubies if r.start < stop < r.stop), stop)
        yield start, stop
        start = stop
