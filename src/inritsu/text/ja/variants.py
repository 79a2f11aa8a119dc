"""Other ways to read a sentence, for the aligner to choose from."""

import difflib
import re
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby

from inritsu.text.ja import kana, openjtalk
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
    ("数", "^ジュッ$", "ジッ", 2.0),
    ("数", "^ハチ$", "ハッ", 2.0),
    ("数", "^ハッ$", "ハチ", 2.0),
    ("名詞", "([エケゲセゼテデネヘベペメレ])イ", r"\1ー", 0.5),
    ("名詞", "([オコゴソゾトドノホボポモヨョロ])ウ", r"\1ー", 0.5),
]
_LEAST_COST = 0.5  # Open JTalk's first choice stays the likeliest, even where it overruled MeCab's


def habit_variants(words: Sequence[Word], fixed: Collection[int]) -> Iterator[Variant]:
    for i, word in enumerate(words):
        for applies_to, pattern, replacement, cost in _HABITS:
            if i in fixed or not (applies_to in word.pos or re.fullmatch(applies_to, word.lemma)):
                continue
            reading = re.sub(pattern, replacement, word.reading)
            if reading != word.reading:
                morae = kana.to_morae(reading, words[i - 1].morae[-1] if i else None)
                said = word._replace(morae=morae, fall=min(word.fall, len(morae)), accent=min(word.accent, len(morae)))
                yield Variant(i, i + 1, (said,), cost)


def dictionary_variants(
    text: str, entries: Sequence[Entry], words: Sequence[Word], fixed: Collection[Entry], paths: int, max_cost: float
) -> Iterator[Variant]:
    """Where the N best analyses are read differently from `words`, the cheapest first.

    Each difference is put into the sentence alone and analysed, so that it comes with its own accents.
    """
    changes = sorted(_changes(text, entries, paths, max_cost).items(), key=lambda change: change[1])
    for change, cost in [((), 0.0), *changes]:  # with no change, this undoes Open JTalk's second guesses
        start, stop = (change[0].start, change[-1].stop) if change else (0, 0)
        if any(entry.start < stop and start < entry.stop for entry in fixed):
            continue
        changed = sorted([*change, *(entry for entry in entries if entry.stop <= start or stop <= entry.start)])
        other, _ = openjtalk.from_entries(text, changed, second_guess=False)
        matcher = difflib.SequenceMatcher(None, list(map(_outline, words)), list(map(_outline, other)), autojunk=False)
        for operation, i, j, k, m in matcher.get_opcodes():
            if operation == "replace" and sounds(words[i:j]) != sounds(other[k:m]):
                yield Variant(i, j, tuple(other[k:m]), max(cost, _LEAST_COST))


def _outline(word: Word) -> object:
    return word.surface, sounds([word]), word.joins, word.fall


def _changes(text: str, entries: Sequence[Entry], paths: int, max_cost: float) -> dict[tuple[Entry, ...], float]:
    """The shortest runs of entries that are said differently from the given ones, with their lowest costs.

    Clauses are searched one by one: the N best of a long sentence would all differ in the same few places.
    """
    edges = {edge for entry in entries for edge in (entry.start, entry.stop)}
    seen: dict[tuple[int, int, str], tuple[tuple[Entry, ...], float]] = {}
    for is_symbol, group in groupby(entries, key=lambda entry: entry.fields[2] in ("読点", "句点")):
        clause = list(group)
        if is_symbol:
            continue
        for path, cost in openjtalk.paths(text[clause[0].start : clause[-1].stop + 1], paths, clause[0].start):
            if cost > max_cost:
                break
            run: list[Entry] = []
            for entry in path:
                run.append(entry)
                if entry.stop in edges:
                    said = "".join(e.pronunciation for e in run)
                    if kana.is_kana(said) and not kana.is_kana(text[run[0].start : entry.stop]):
                        seen.setdefault((run[0].start, entry.stop, said), (tuple(run), cost))
                    run = []
    return {
        run: cost
        for (start, stop, said), (run, cost) in seen.items()
        if said != "".join(entry.pronunciation for entry in entries if start <= entry.start < stop)
    }
