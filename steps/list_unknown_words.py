#!/usr/bin/env python3
"""Count the words that the lexicon lacks, into OUT/unknown_words.tsv."""

from collections import Counter

from inritsu.kaldi import step
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_tsv


def main() -> None:
    args = step.arguments(__doc__, "data", "out").parse_args()
    counts = Counter(word.lower() for _, word in read_lines(args.data / "unknown_words"))
    path = args.out / "unknown_words.tsv"
    write_tsv(path, ("word", "count"), ((word, str(count)) for word, count in counts.most_common()))
    if counts:
        commonest = ", ".join(f"{word} ({count})" for word, count in counts.most_common(5))
        print(f"note: {len(counts)} unknown words will be aligned as the filler spn: {commonest}. All are in {path}")


if __name__ == "__main__":
    step.run(main)
