"""The work of recognising a corpus: what is still to be searched, and its stretches of speech."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.asr.confidence import Evidence
from inritsu.asr.vad import Span
from inritsu.corpus.recognised import Original, Search
from inritsu.kaldi.tables import Table
from inritsu.text.edits import joined

WHOLE: Span = (0.0, 1e6)  # of any recording
_LEAST = 0.3  # seconds that are worth searching


class Wanted(NamedTuple):
    """What is still to be searched in one recording."""

    path: str
    speaker: str
    fingerprint: str
    regions: list[Span]
    split: bool
    stem: str  # of the ids of its lines
    numbered: int  # lines that it has already

    @staticmethod
    def from_json(line: str) -> "Wanted":
        return Wanted(*json.loads(line))


class Stretch(NamedTuple):
    recording: str
    start: float
    end: float


def without(regions: Iterable[Span], others: Iterable[Span]) -> list[Span]:
    """Return what is left of the regions once the other spans are taken out.

    >>> without([(0, 10)], [(2, 3), (3.1, 5)])
    [(0, 2), (5, 10)]
    """
    left, others = [], sorted(others)
    for start, end in regions:
        for first, last in others:
            if first < end and start < last:
                left.append((start, first))
                start = last
        left.append((start, end))
    return [(start, end) for start, end in left if end - start >= _LEAST]


class RecognitionPlan:
    """The stretches to recognise, from a folder's tables `wanted` and `speech`."""

    def __init__(self, folder: Path) -> None:
        self.wanted = Table(folder / "wanted", Wanted.from_json).load()
        self.speech: dict[str, list[Span]] = Table(folder / "speech", json.loads).load()
        stretches = (Stretch(name, *span) for name, spans in self.speech.items() for span in spans)
        self.stretches = {f"{number:07}": stretch for number, stretch in enumerate(stretches, 1)}

    def records(self, texts: Mapping[str, Sequence[Any]], recogniser: str) -> Iterator[Search]:
        """Yield a search for each recording.

        `texts` has the (start, end, text, evidence) of each line, for each stretch that was done.
        What was not done does not count as searched, so the next run tries it again.
        """
        found = defaultdict[str, list[Original]](list)
        missed, unheard = defaultdict(list), defaultdict(list)
        for key, (name, start, end) in self.stretches.items():
            if key not in texts:
                missed[name].append((start, end))
            elif texts[key]:
                found[name] += [Original("", a, b, text, Evidence(*evidence)) for a, b, text, evidence in texts[key]]
            else:
                unheard[name].append((start, end))
        for name in self.speech:
            wanted, lines = self.wanted[name], sorted(found[name])
            if wanted.split:
                numbered = enumerate(lines, wanted.numbered + 1)
                lines = [line._replace(id=f"{wanted.stem}_{number:04}") for number, line in numbered]
            elif missed[name]:
                continue
            elif lines:
                evidence = Evidence.of_all(line.evidence for line in lines)
                lines = [Original(name, lines[0].start, lines[-1].end, joined([x.text for x in lines]), evidence)]
            searched = without(wanted.regions, missed[name])
            yield Search(name, wanted.fingerprint, wanted.split, recogniser, searched, lines, sorted(unheard[name]))
