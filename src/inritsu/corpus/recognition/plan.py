"""The work of recognising a corpus: what is still to be searched, its stretches, and results that outlast a kill."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from inritsu.asr.confidence import Evidence
from inritsu.asr.vad import Span
from inritsu.corpus.recognised import Original, Record
from inritsu.kaldi.tables import Table
from inritsu.storage.files import write_lines
from inritsu.text.edits import joined

WHOLE: Span = (0.0, 1e6)  # of any recording
_LEAST = 0.3  # seconds that are worth searching


class Wanted(NamedTuple):
    """Of a recording."""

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
    """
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


class Results:
    """A file for each piece of work that is done, named by all that it depends on."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder / "done"

    def _path(self, inputs: object) -> Path:
        return self.folder / f"{hashlib.sha256(json.dumps(inputs).encode()).hexdigest()[:24]}.json"

    def once(self, inputs: object, work: Callable[[], Any]) -> Any:
        try:
            return json.loads(self._path(inputs).read_bytes())
        except (FileNotFoundError, ValueError):
            write_lines(self._path(inputs), [text := json.dumps(work())])
            return json.loads(text)


class Plan:
    """From the tables `wanted` and `speech`."""

    def __init__(self, folder: Path) -> None:
        self.wanted = Table(folder / "wanted", Wanted.from_json).load()
        self.speech: dict[str, list[Span]] = Table(folder / "speech", json.loads).load()
        stretches = (Stretch(name, *span) for name, spans in self.speech.items() for span in spans)
        self.stretches = {f"{number:07}": stretch for number, stretch in enumerate(stretches, 1)}

    def records(self, texts: Mapping[str, Sequence[Any]], recogniser: str) -> Iterator[Record]:
        """`texts` has the (start, end, text, evidence) of each line, for each stretch that was done.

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
            yield Record(name, wanted.fingerprint, wanted.split, recogniser, searched, lines, sorted(unheard[name]))
