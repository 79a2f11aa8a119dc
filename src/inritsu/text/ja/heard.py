"""Words that were heard with another reading than the dictionary's, as lines for the user's word list."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from inritsu.sequences import aligned
from inritsu.text.ja import kana
from inritsu.utterance import Utterance, Word

_HEADER = (
    "# Words that were heard with another reading than the dictionary's, the commonest first.",
    "# Listen to the example, and paste the lines that are right into conf/readings.txt.",
    "# A line there holds wherever its word stands, so one that was not the usual reading starts with #.",
)


class HeardReadings:
    def __init__(self) -> None:
        self._occurrences = Counter[str]()
        self._heard: defaultdict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)  # ids, expected readings

    def __len__(self) -> int:
        return len(self._heard)

    def add(self, name: str, expected: Sequence[Word], heard: Sequence[Word]) -> None:
        for written, ours, theirs in _paired(expected, heard):
            self._occurrences[written] += 1
            if kana.loosely(ours) != kana.loosely(theirs) and not kana.is_kana(re.sub(r"\W", "ー", written)):
                self._heard[written, theirs].append((name, ours))

    def lines(self) -> Iterator[str]:
        yield from _HEADER
        for (written, reading), cases in sorted(self._heard.items(), key=lambda item: (-len(item[1]), item[0])):
            (name, expected), total = cases[0], self._occurrences[written]
            usual = 2 * len(cases) > total and not written.isdecimal()  # a digit's reading depends on its counter
            yield f"{'' if usual else '# '}{written} {reading}  # {len(cases)} of {total}, not {expected}; as in {name}"


def _paired(expected: Sequence[Word], heard: Sequence[Word]) -> Iterator[tuple[str, str, str]]:
    """Yield each stretch that is spelled the same in both analyses, with its expected and its heard reading."""
    ours, theirs = (Utterance(tuple(words), ()).as_written().words for words in (expected, heard))
    spellings = [word.surface for word in ours], [word.surface for word in theirs]
    for operation, i, j, k, m in aligned(*spellings):
        if operation == "equal":
            yield from ((a.surface, a.reading, b.reading) for a, b in zip(ours[i:j], theirs[k:m], strict=True))
        elif (written := "".join(spellings[0][i:j])) == "".join(spellings[1][k:m]):
            yield written, "".join(word.reading for word in ours[i:j]), "".join(word.reading for word in theirs[k:m])
