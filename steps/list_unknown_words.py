#!/usr/bin/env python3
"""Count the words that the lexicon lacks, with any guesses, into OUT/unknown_words.tsv."""

from collections import Counter

from inritsu.kaldi import step
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_tsv
from inritsu.utterance import FILLER


def main() -> None:
    args = step.arguments(__doc__, "data", "out").parse_args()
    lines = [line.partition(" ") for _, line in read_lines(args.data / "unknown_words")]
    counts = Counter(word.lower() for word, _, _ in lines)
    guesses = {word.lower(): phones for word, _, phones in lines if phones not in ("", FILLER)}
    path, columns = args.out / "unknown_words.tsv", ("word", "count", "guess")[: 3 if guesses else 2]
    rows = ((word, str(count), guesses.get(word, FILLER))[: len(columns)] for word, count in counts.most_common())
    write_tsv(path, columns, rows)
    if counts:
        commonest = ", ".join(f"{word} ({count})" for word, count in counts.most_common(5))
        how = "by a guess, which --lexicon can overrule" if guesses else "as the filler spn"
        print(f"note: {len(counts)} unknown words will be aligned {how}: {commonest}. All are in {path}")


if __name__ == "__main__":
    step.run(main)
