"""Other ways to read a sentence, for the aligner to choose from."""

import math
import re
from collections.abc import Collection, Hashable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from inritsu.sequences import aligned
from inritsu.text.ja import kana, openjtalk, spelling
from inritsu.text.ja.draft import KANJI, Draft
from inritsu.text.ja.kana import sounds
from inritsu.text.ja.openjtalk import MecabEntry
from inritsu.text.ja.reading_counts import choice_of, rarity
from inritsu.utterance import Variant, Word

# Readings that differ by speaker rather than by dictionary entry: (lemma or POS, pattern, replacement, cost).
# A cost below zero makes it the likelier reading.
_PRONUNCIATION_RULES = [
    ("いう|言う|云う|.+いう|言う.+", "イウ", "ユー", -2.0),
    ("数", "^ナナ$", "シチ", 2.0),
    ("数", "^シチ$", "ナナ", 2.0),
    ("数", "^ヨン$", "シ", 4.0),
    ("数", "^キュー$", "ク", 4.0),
    ("数", "^ゼロ$", "レー", 2.0),
    ("数", "^レー$", "ゼロ", 2.0),
    ("数", "^ジュッ$", "ジッ", 6.0),
    ("数", "^ハチ$", "ハッ", 2.0),
    ("数", "^ハッ$", "ハチ", 2.0),
    ("名詞", "([エケゲセゼテデネヘベペメレ])イ", r"\1ー", 0.5),
    ("名詞", "([オコゴソゾトドノホボポモヨョロ])ウ", r"\1ー", 0.5),
    (f".*[{KANJI}].*", "([エケゲセゼテデネヘベペメレ])ー", r"\1イ", 4.0),
    (f".*[{KANJI}].*", "ンイン", "ーイン", 4.0),  # 原因, 店員
    ("数", "^セン$", "イッセン", 6.0),
    ("[ＡＪＫａｊｋ]", "([エェケ])イ$", r"\1ー", -0.5),
    ("名詞", "ティ", "チ", 4.0),
    ("お前|御前|手前", "マエ$", "メー", 4.0),  # casual and Kansai forms that the kanji hides
    ("来る", "^コー$", "ケー", 1.0),
    ("違う", "^チガウ$", "チャウ", 5.0),
    ("本当.?", "^ホントー", "ホンマ", 6.0),
    ("良い|好い", "^[ヨイ]イ$", "エー", 6.0),
    ("面白い", "^オモシロ", "オモロ", 6.0),
]
MOST_REANALYSED = 3000  # characters analysed again for each kind of variant of a sentence, the likeliest variants first
_LEAST_COST = 0.5  # Open JTalk's first choice stays the likeliest, even where it overruled MeCab's
_AS_PARTICLES = str.maketrans("ハヘ", "ワエ")
_SAID_SEVERAL_WAYS = re.compile(f"[{KANJI}はへ0-9A-Za-z]")

Run = tuple[MecabEntry, ...]  # neighbouring entries of one analysis


class Analysis(NamedTuple):
    draft: Draft
    entries: list[MecabEntry]
    words: list[Word]
    spans: list[spelling.Span]  # the words' spans in the draft
    fixed: set[int]  # the words whose reading is fixed


@lru_cache(maxsize=8192)
def _other_pronunciations(lemma: str, pos: tuple[str, ...], reading: str) -> tuple[tuple[str, float], ...]:
    others = (
        (re.sub(pattern, replacement, reading), cost)
        for applies_to, pattern, replacement, cost in _PRONUNCIATION_RULES
        if applies_to in pos or re.fullmatch(applies_to, lemma)
    )
    return tuple((other, cost) for other, cost in others if other != reading)


def pronunciation_variants(words: Sequence[Word], fixed: Collection[int]) -> Iterator[Variant]:
    """Yield the variants that the pronunciation rules give each word whose reading is not fixed."""
    for i, word in enumerate(words):
        if i in fixed:
            continue
        for reading, cost in _other_pronunciations(word.lemma, word.pos, word.reading):
            morae = kana.to_morae(reading, words[i - 1].morae[-1] if i else None)
            said = word._replace(morae=morae, fall=min(word.fall, len(morae)), accent=min(word.accent, len(morae)))
            yield Variant(i, i + 1, (said,), cost)


def written_variants(words: Sequence[Word], other: Sequence[Word], cost: float) -> Iterator[Variant]:
    """Yield variants for the one stretch in which another draft's words differ. It may be empty in either draft."""
    if sounds(words) == sounds(other):
        return
    start = _common_prefix(words, other)
    suffix = _common_prefix(words[start:][::-1], other[start:][::-1])
    stop = len(words) - suffix
    stretch = tuple(other[start : len(other) - suffix])
    cost = max(cost, _LEAST_COST)
    yield Variant(start, stop, stretch, cost)
    for variant in pronunciation_variants(stretch, ()):
        said = (*stretch[: variant.start], *variant.words, *stretch[variant.stop :])
        yield Variant(start, stop, said, cost + max(variant.cost, 0))


def dictionary_variants(analysis: Analysis, paths: int, max_cost: float) -> Iterator[Variant]:
    """Yield a variant wherever one of the N best analyses is read differently, the cheapest first.

    Each difference is analysed on its own among the phrases around it, so that it gets its own accents. Its cost is
    the analyser's, raised or lowered by how often people read the words so.
    """
    draft, entries, words, spans, _ = analysis
    phrase_starts = _phrase_starts(analysis)
    changes = _overruled(analysis) | _changes(draft.text, entries, paths, max_cost)
    analysed = 0  # characters
    for change, cost in sorted(changes.items(), key=lambda item: item[1]):
        start, stop = change[0].start, change[-1].stop
        replaced = [entry for entry in entries if entry.start < stop and start < entry.stop]
        if not all(draft.is_free(entry.start, entry.stop) for entry in replaced):
            continue
        first, last = _context(spans, phrase_starts, start, stop)
        low = spans[first][0] if first else 0
        high = spans[last][0] if last < len(words) else len(draft.text)
        analysed += high - low
        if analysed > MOST_REANALYSED:
            return
        kept = [entry for entry in entries if low <= entry.start < high and entry not in replaced]
        other = _reanalysed(draft, low, high, sorted([*change, *kept]))
        for i, j, said in _replacements(words[first:last], other):
            touches_change = spans[first + i][0] <= stop and start <= spans[first + j - 1][1]
            rare = rarity(choice_of(tuple(words[first + i : first + j]), said))
            if touches_change and rare < math.inf:
                yield Variant(first + i, first + j, said, max(cost + rare, _LEAST_COST))


def _overruled(analysis: Analysis) -> dict[Run, float]:
    """Return MeCab's choices that Open JTalk's models for homographs replaced, each at no cost."""
    said = {(*span, word.reading) for word, span in zip(analysis.words, analysis.spans, strict=True)}
    return {
        (entry,): 0.0
        for entry in analysis.entries
        if entry.known and not kana.is_kana(entry.fields[0]) and kana.is_kana(entry.pronunciation)
        if entry.fields[2] != "数" and (entry.start, entry.stop, entry.pronunciation) not in said
    }


def _phrase_starts(analysis: Analysis) -> list[int]:
    """Return the words before which the text can be cut: each starts a phrase and an entry, outside any number."""
    words = analysis.words
    entry_starts = {entry.start for entry in analysis.entries}

    def continues_number(i: int) -> bool:
        return i > 0 and not words[i - 1].punctuation and "数" in words[i - 1].pos and "数" in words[i].pos

    return [
        i
        for i, (start, stop) in enumerate(analysis.spans)
        if not words[i].joins and start < stop and start in entry_starts and not continues_number(i)
    ]


def _context(spans: Sequence[spelling.Span], phrase_starts: Sequence[int], start: int, stop: int) -> tuple[int, int]:
    """Return the range of words in the phrases that hold text[start:stop], and in one more phrase on either side."""
    before = [i for i in phrase_starts if spans[i][0] <= start]
    after = [i for i in phrase_starts if spans[i][0] >= stop]
    first = before[-2] if len(before) > 1 else 0
    last = after[1] if len(after) > 1 else len(spans)
    return first, last


def _reanalysed(draft: Draft, start: int, stop: int, entries: Sequence[MecabEntry]) -> list[Word]:
    text = draft.text[start:stop]
    words, _ = openjtalk.from_entries(text, entries, second_guess=False)
    return spelling.as_written(words, spelling.spans(words, text), draft.letters[start:stop])


def _replacements(words: Sequence[Word], other: Sequence[Word]) -> Iterator[tuple[int, int, tuple[Word, ...]]]:
    """Yield each range of `words` in whose place `other` has words that sound different, with those words."""
    blocks = aligned(list(map(_outline, words)), list(map(_outline, other)))
    for operation, start, stop, other_start, other_stop in blocks:
        said = tuple(other[other_start:other_stop])
        if operation == "replace" and sounds(words[start:stop]) != sounds(said):
            yield start, stop, said


def _common_prefix(words: Sequence[Word], other: Sequence[Word]) -> int:
    for i, (ours, theirs) in enumerate(zip(words, other, strict=False)):
        if _outline(ours) != _outline(theirs):
            return i
    return min(len(words), len(other))


def _outline(word: Word) -> Hashable:
    return word.surface, word.spelling, word.unsaid, tuple(map(kana.sound, word.morae)), word.joins, word.fall


def _changes(text: str, entries: Sequence[MecabEntry], paths: int, max_cost: float) -> dict[Run, float]:
    """Return the shortest runs of entries that are said differently from `entries`, with their lowest costs."""
    distinct: dict[tuple[int, int, str], tuple[Run, float]] = {}
    for run, cost in _other_runs(text, entries, paths, max_cost).items():
        start, stop = run[0].start, run[-1].stop
        said = "".join(entry.pronunciation for entry in run)
        ours = "".join(entry.pronunciation for entry in entries if start <= entry.start < stop)
        if kana.is_kana(text[start:stop]):  # kana differ only in whether は and へ are particles
            is_possible = cost < max_cost / 2 and said.translate(_AS_PARTICLES) == ours.translate(_AS_PARTICLES)
        else:
            is_possible = kana.is_kana(said)
        if is_possible and said != ours:
            distinct.setdefault((start, stop, said), (run, cost))
    return dict(distinct.values())


def _other_runs(text: str, entries: Sequence[MecabEntry], paths: int, max_cost: float) -> dict[Run, float]:
    """Return each run in which one of the N best analyses departs from `entries`, with its lowest cost.

    Clauses are searched one by one: the N best of a long sentence would all differ in the same few places.
    """
    given = set(entries)
    edges = {edge for entry in entries for edge in (entry.start, entry.stop)}
    costs: dict[Run, float] = {}
    for is_punctuation, group in groupby(entries, key=lambda entry: entry.fields[2] in ("読点", "句点")):
        clause = list(group)
        written = text[clause[0].start : clause[-1].stop + 1]
        if is_punctuation or not _SAID_SEVERAL_WAYS.search(written):
            continue
        for path, cost in openjtalk.paths(written, paths, clause[0].start):
            if cost > max_cost:
                break
            run: list[MecabEntry] = []
            for entry in path:
                if run or entry not in given:
                    run.append(entry)
                    if entry.stop in edges:
                        costs.setdefault(tuple(run), cost)
                        run = []
    return costs
