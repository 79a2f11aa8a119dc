"""Japanese text to a transcript: words with their morae, and the other readings that the audio may show."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi.config import find_config, load_config
from inritsu.text.ja import chinese, fixed, kana, marks, openjtalk, spacing, spelling, variants, word_lists
from inritsu.text.ja.draft import Draft, Fork
from inritsu.text.ja.marks import KanaReading
from inritsu.text.ja.rules import (
    brackets,
    characters,
    colloquial,
    counters,
    dates,
    english,
    lengthening,
    old_kana,
    quantities,
    rare_words,
    symbols,
    unspoken,
)
from inritsu.utterance import Transcript, Variant, Word

MAX_CHARACTERS = 10_000
_PIECE = 300  # characters given at once to Open JTalk, which fails on long input
_PAIRED = re.compile(
    r"[|｜][^|｜《(（]{1,40}[《(（]|[(（《{｛\[［【][^)）》}｝\]］】]{1,80}.|[「『][^」』]{1,200}[」』]"
)


@dataclass(frozen=True)
class TextConfig:
    analyses: int
    max_reading_cost: float


@dataclass(frozen=True)
class Analyser:
    config: TextConfig
    word_list: Mapping[str, KanaReading]

    @staticmethod
    def load(conf: Path | None = None) -> "Analyser":
        word_list: dict[str, KanaReading] = {}
        for path in (find_config(name, conf) for name in word_lists.NAMES):
            word_list |= word_lists.read_word_list(path) if path.exists() else {}
        return Analyser(load_config(TextConfig, "text.conf", conf), word_list)

    def __call__(self, text: str) -> Transcript:
        if len(text) > MAX_CHARACTERS:
            raise InputError(f"the transcript has {len(text)} characters, over {MAX_CHARACTERS}; split the recording")
        text = spacing.closed_up(text)
        if chinese.is_chinese(text) and not any(word in text for word in self.word_list):
            raise InputError(f'"{text[:40]}" looks like Chinese; use --lang zh, or give its reading, as in 魂(たま)')
        words: list[Word] = []
        found: list[Variant] = []
        unread = unsaid = ""
        for piece in _pieces(text):
            analysis = self._analyse(piece)
            shift = len(words)
            found += [v._replace(start=v.start + shift, stop=v.stop + shift) for v in self._variants(piece, analysis)]
            words += analysis.words
            if not analysis.words:
                unread += spelling.unread(analysis.draft.letters)
                unsaid += analysis.draft.unsaid + "".join(letter.unsaid for letter in analysis.draft.letters)
        if not words:
            unsaid = ""
            words, found = list(min(found, key=lambda variant: variant.cost).words if found else ()), []
        if not words:
            raise InputError(f'nothing in "{text[:40]}" can be read aloud; write what was said, in Japanese')
        words[-1] = words[-1]._replace(unread=words[-1].unread + unread)
        anchored = tuple(_anchored(found, words))
        words[-1] = words[-1]._replace(unsaid=words[-1].unsaid + unsaid)
        return Transcript(tuple(words), anchored)

    def draft(self, piece: str, fork: Fork | None = None) -> Draft:
        """Apply all the rules to a sentence, and return the draft that Open JTalk will read."""
        draft = Draft(piece, fork)
        characters.rewrite(draft)
        marked = marks.take_from_ruby(draft)
        brackets.rewrite(draft)
        marks.give_to_ruby(draft, marked)
        fixed.apply_word_list(draft, self.word_list)
        unspoken.rewrite(draft)
        characters.rewrite_kanji(draft)
        old_kana.rewrite(draft)
        colloquial.rewrite(draft)
        dates.rewrite(draft)
        quantities.rewrite(draft)
        counters.rewrite(draft)
        symbols.rewrite(draft)
        lengthening.rewrite(draft)
        rare_words.rewrite(draft)
        english.rewrite(draft)
        return draft

    def _analyse(self, piece: str, fork: Fork | None = None) -> variants.Analysis:
        draft = self.draft(piece, fork)
        entries = openjtalk.best(draft.text)
        if rubies := draft.rubies:
            entries = fixed.fix_readings(draft.text, entries, rubies)
        words, fixed_words = openjtalk.from_entries(draft.text, entries, second_guess=True)
        spans = spelling.spans(words, draft.text)
        words = fixed.fix_accents(draft.text, words, spans, rubies)
        return variants.Analysis(draft, entries, spelling.as_written(words, spans, draft.letters), spans, fixed_words)

    def _variants(self, piece: str, analysis: variants.Analysis) -> Iterable[Variant]:
        """Return a variant for each distinct other way in which the piece may sound."""
        words = analysis.words
        forks = sorted(analysis.draft.forks, key=lambda fork: fork.cost)[: variants.MOST_REANALYSED // len(piece)]
        if self.config.analyses <= 1 and words:
            return ()
        found = list(variants.pronunciation_variants(words, analysis.fixed))
        for fork in forks:
            found += variants.written_variants(words, self._analyse(piece, fork).words, fork.cost)
        if words:
            found += variants.dictionary_variants(analysis, self.config.analyses, self.config.max_reading_cost)
        heard = [kana.sounds([word]) for word in words]
        distinct: dict[object, Variant | None] = {sum(heard, ()): None}
        for variant in sorted(found, key=lambda variant: variant.cost):
            said = sum([*heard[: variant.start], kana.sounds(variant.words), *heard[variant.stop :]], ())
            distinct.setdefault(said, variant)
        return filter(None, distinct.values())


def _anchored(found: Iterable[Variant], words: Sequence[Word]) -> Iterator[Variant]:
    """Make each variant replace at least one word, by adding a neighbouring word to a pure insertion.

    A variant that would delete every word is dropped.
    """
    for variant in found:
        at = variant.start
        if at == variant.stop == 0:
            yield variant._replace(stop=1, words=(*variant.words, words[0]))
        elif at == variant.stop:
            yield variant._replace(start=at - 1, words=(words[at - 1], *variant.words))
        elif variant.words or variant.stop - at < len(words):
            yield variant


def _pieces(text: str) -> Iterator[str]:
    """Yield the text sentence by sentence, since each variant analyses its whole piece again.

    A long sentence is cut too, but not inside brackets.
    """
    masked = _PAIRED.sub(lambda pair: "x" * len(pair[0]), text)
    start = 0
    while start < len(text):
        window = masked[start : start + _PIECE]
        if sentence := re.match(r".*?。[^\w(（\[［【{｛|｜<＜#＃@¥￥$\-−+]*", window, re.DOTALL):
            stop = start + sentence.end()
        else:
            clause = max(window.rfind(mark) for mark in "、！？ ") + 1 if start + _PIECE < len(text) else 0
            stop = start + (clause or len(window))
        yield text[start:stop]
        start = stop
