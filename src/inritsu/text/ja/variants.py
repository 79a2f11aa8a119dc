"""Other ways to read a sentence, for the aligner to choose from."""

import difflib
import re
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from inritsu.text.ja import kana, openjtalk, spelling
from inritsu.text.ja.draft import KANJI, Draft
from inritsu.text.ja.kana import sounds
from inritsu.text.ja.openjtalk import Entry
from inritsu.utterance import Variant, Word

# Readings that differ by speaker rather than by dictionary entry: (lemma or POS, pattern, replacement, cost).
# A cost below zero makes it the likelier reading.
_HABITS = [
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
    ("名詞", "ティ", "チ", 4.0),
]
MOST_REANALYSED = 3000  # characters, for each kind of variant of one sentence; the likeliest come first
_LEAST_COST = 0.5  # Open JTalk's first choice stays the likeliest, even where it overruled MeCab's
_AS_PARTICLES = str.maketrans("ハヘ", "ワエ")
_SAID_SEVERAL_WAYS = re.compile(f"[{KANJI}はへ0-9A-Za-z]")


class Analysis(NamedTuple):
    draft: Draft
    entries: list[Entry]
    words: list[Word]
    spans: list[spelling.Span]  # of the words, in the draft
    fixed: set[int]  # the words whose reading is fixed


@lru_cache(maxsize=8192)
def _habits(lemma: str, pos: tuple[str, ...], reading: str) -> list[tuple[str, float]]:
    others = (
        (re.sub(pattern, replacement, reading), cost)
        for applies_to, pattern, replacement, cost in _HABITS
        if applies_to in pos or re.fullmatch(applies_to, lemma)
    )
    return [(other, cost) for other, cost in others if other != reading]


def habit_variants(words: Sequence[Word], fixed: Collection[int]) -> Iterator[Variant]:
    for i, word in enumerate(words):
        if i not in fixed:
            for reading, cost in _habits(word.lemma, word.pos, word.reading):
                morae = kana.to_morae(reading, words[i - 1].morae[-1] if i else None)
                said = word._replace(morae=morae, fall=min(word.fall, len(morae)), accent=min(word.accent, len(morae)))
                yield Variant(i, i + 1, (said,), cost)


def written_variants(words: Sequence[Word], other: Sequence[Word], cost: float) -> Iterator[Variant]:
    """The one stretch in which another draft of the sentence differs. Either side of it may be empty."""
    if sounds(words) == sounds(other):
        return
    start = _alike(words, other)
    end = _alike(words[start:][::-1], other[start:][::-1])
    stretch, cost = tuple(other[start : len(other) - end]), max(cost, _LEAST_COST)
    yield Variant(start, len(words) - end, stretch, cost)
    for habit in habit_variants(stretch, ()):
        said = (*stretch[: habit.start], *habit.words, *stretch[habit.stop :])
        yield Variant(start, len(words) - end, said, cost + max(habit.cost, 0))


def _alike(words: Sequence[Word], other: Sequence[Word]) -> int:
    pairs = enumerate(zip(words, other, strict=False))
    return next((i for i, (a, b) in pairs if _outline(a) != _outline(b)), min(len(words), len(other)))


def dictionary_variants(analysis: Analysis, paths: int, max_cost: float) -> Iterator[Variant]:
    """Where the N best analyses are read differently, the cheapest first.

    Each difference is put alone among the phrases around it and analysed, so that it comes with its own accents.
    """
    draft, entries, words, spans, _ = analysis
    said = {(*span, word.reading) for word, span in zip(words, spans, strict=True)}
    overruled = {  # by Open JTalk's second guesses
        (entry,): 0.0
        for entry in entries
        if entry.known and not kana.is_kana(entry.fields[0]) and kana.is_kana(entry.pronunciation)
        if entry.fields[2] != "数" and (*entry[:2], entry.pronunciation) not in said
    }
    entry_starts = {entry.start for entry in entries}
    cuts = [i for i, (a, b) in enumerate(spans) if not words[i].joins and a < b and a in entry_starts]
    cuts = [
        i for i in cuts if not i or words[i - 1].punctuation or "数" not in words[i - 1].pos or "数" not in words[i].pos
    ]
    analysed = 0
    changes = overruled | _changes(draft.text, entries, paths, max_cost)
    for change, cost in sorted(changes.items(), key=lambda change: change[1]):
        start, stop = change[0].start, change[-1].stop
        touched = [entry for entry in entries if entry.start < stop and start < entry.stop]
        if not all(draft.is_free(entry.start, entry.stop) for entry in touched):
            continue
        first = [0, 0, *(i for i in cuts if spans[i][0] <= start)][-2]
        last = [*(i for i in cuts if spans[i][0] >= stop), len(words), len(words)][1]
        low, high = spans[first][0] if first else 0, spans[last][0] if last < len(words) else len(draft.text)
        if (analysed := analysed + high - low) > MOST_REANALYSED:
            return
        changed = sorted([*change, *(entry for entry in entries if low <= entry.start < high and entry not in touched)])
        other, _ = openjtalk.from_entries(draft.text[low:high], changed, second_guess=False)
        places = spelling.spans(other, draft.text[low:high])
        other = spelling.as_written(other, places, draft.letters[low:high])
        outlines = list(map(_outline, words[first:last])), list(map(_outline, other))
        for operation, i, j, k, m in difflib.SequenceMatcher(None, *outlines, autojunk=False).get_opcodes():
            if operation != "replace" or not (spans[first + i][0] <= stop and start <= spans[first + j - 1][1]):
                continue
            if sounds(words[first + i : first + j]) != sounds(other[k:m]):
                yield Variant(first + i, first + j, tuple(other[k:m]), max(cost, _LEAST_COST))


def _outline(word: Word) -> object:
    return word.surface, word.spelling, tuple(map(kana.sound, word.morae)), word.joins, word.fall


def _changes(text: str, entries: Sequence[Entry], paths: int, max_cost: float) -> dict[tuple[Entry, ...], float]:
    """The shortest runs of entries that are said differently from the given ones, with their lowest costs.

    Clauses are searched one by one: the N best of a long sentence would all differ in the same few places.
    """
    edges, given = {edge for entry in entries for edge in (entry.start, entry.stop)}, set(entries)
    seen: dict[tuple[Entry, ...], float] = {}
    for is_symbol, group in groupby(entries, key=lambda entry: entry.fields[2] in ("読点", "句点")):
        clause = list(group)
        written = text[clause[0].start : clause[-1].stop + 1]
        if is_symbol or not _SAID_SEVERAL_WAYS.search(written):
            continue
        for path, cost in openjtalk.paths(written, paths, clause[0].start):
            if cost > max_cost:
                break
            run: list[Entry] = []
            for entry in path:
                if run or entry not in given:
                    run.append(entry)
                    if entry.stop in edges:
                        seen.setdefault(tuple(run), cost)
                        run = []
    distinct: dict[tuple[int, int, str], tuple[tuple[Entry, ...], float]] = {}
    for change, cost in seen.items():
        start, stop, said = change[0].start, change[-1].stop, "".join(entry.pronunciation for entry in change)
        ours = "".join(entry.pronunciation for entry in entries if start <= entry.start < stop)
        if kana.is_kana(text[start:stop]):  # only whether は and へ are particles
            differs = (
                said != ours and cost < max_cost / 2 and said.translate(_AS_PARTICLES) == ours.translate(_AS_PARTICLES)
            )
        else:
            differs = said != ours and kana.is_kana(said)
        if differs:
            distinct.setdefault((start, stop, said), (change, cost))
    return dict(distinct.values())
