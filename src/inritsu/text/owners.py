"""Divide the phones of a sentence that was transcribed whole among the sentence's tokens."""

from collections import Counter
from collections.abc import Sequence

from inritsu.sequences import aligned


def owners(alone: Sequence[Sequence[Sequence[str]]], together: Sequence[Sequence[str]]) -> list[list[int]]:
    """Return the index of the token that each symbol of a sentence belongs to.

    `alone` has each token as it is said by itself, and `together` has the sentence, both as words of symbols.

    A word stays whole, unless that would leave a token with nothing.

    >>> owners([["ov"], ["ei"], ["le"], ["ami"]], ["ava", "lez", "ami"])
    [[0, 0, 1], [2, 2, 2], [3, 3, 3]]
    """
    known = [(symbol, i) for i, words in enumerate(alone) for word in words for symbol in [*word, " "]]
    said = [symbol for word in together for symbol in [*word, " "]]
    votes: list[int | None] = [None] * len(said)
    for _, a, b, c, d in aligned([symbol for symbol, _ in known], said):
        theirs = [i for symbol, i in known[a:b] if symbol != " "]
        ours = [k for k in range(c, d) if said[k] != " "]
        for rank, k in enumerate(ours if theirs else ()):
            votes[k] = theirs[(2 * rank + 1) * len(theirs) // (2 * len(ours))]
    remaining = iter(votes)
    by_word = [[next(remaining) for _ in range(len(word) + 1)][:-1] for word in together]
    majorities = [Counter(i for i in word if i is not None).most_common(1) for word in by_word]
    have_a_word = {majority[0][0] for majority in majorities if majority}
    result, last = [], 0
    for word, majority in zip(by_word, majorities, strict=True):
        main = majority[0][0] if majority else last
        kept = {main} | {i for i in word if i is not None and i not in have_a_word}
        last = max(last, min(kept))
        result.append([last := max(last, i) if i is not None and i in kept else last for i in word])
    return result
