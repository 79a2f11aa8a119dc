#!/usr/bin/env python3
"""Count the words of DATA that the lexicon lacks, with any guesses, into OUT/unknown_words.tsv."""

from inritsu.kaldi import step
from inritsu.stages.runs import run_part
from inritsu.workspace.paths import Workspace


def main() -> None:
    args = step.arguments(__doc__, "data", "out").parse_args()
    run_part("list_unknown_words", Workspace.for_step(conf=args.conf, data=args.data, out=args.out))


if __name__ == "__main__":
    step.run(main)
