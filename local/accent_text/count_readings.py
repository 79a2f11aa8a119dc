#!/usr/bin/env python3
"""Count how often the labels in DATA keep the first reading or take another, into DIR/reading_counts.tsv."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import accumulate

from inritsu.kaldi import step
from inritsu.kaldi.tables import Table
from inritsu.storage.files import write_lines
from inritsu.text.ja.reading_counts import Choice, choice_of
from inritsu.utterance import Transcript, Utterance, Word

FEWEST = 3  # times that a choice must have been met; fewer say less than the analyser's own cost


def character_edges(words: Sequence[Word]) -> list[int]:
    return list(accumulate((len(word.surface) for word in words), initial=0))


def decisions(transcript: Transcript, label: Utterance) -> Iterator[tuple[Choice, bool]]:
    """Yield each choice that the label settles, and whether it takes the other reading."""
    ours, theirs = character_edges(transcript.words), character_edges(label.words)
    for start, stop, other, _ in transcript.variants if ours[-1] == theirs[-1] else ():
        if ours[start] in theirs and ours[stop] in theirs:
            first, said = (
                transcript.words[start:stop],
                label.words[theirs.index(ours[start]) : theirs.index(ours[stop])],
            )
            choice, (*_, reading) = choice_of(first, other), choice_of(first, said)
            if choice[1] != choice[2] and reading in choice[1:]:
                yield choice, reading == choice[2]


def main() -> None:
    args = step.arguments(__doc__, "data", "dir", conf=False).parse_args()
    transcripts = Table(args.data / "analysis", Transcript.from_json)
    labels = Table(args.data / "labelled", Utterance.from_json)
    counts = Counter(decision for name in labels for decision in decisions(transcripts[name], labels[name]))
    rows = [(*choice, counts[choice, False], counts[choice, True]) for choice in sorted({one for one, _ in counts})]
    lines = ["\t".join(map(str, row)) for row in rows if sum(row[3:]) >= FEWEST]
    write_lines(args.dir / "reading_counts.tsv", ["written\tfirst\tother\tkept\ttaken", *lines])


if __name__ == "__main__":
    step.run(main)
