#!/usr/bin/env python3
"""Train OUT/polyphones.npz on the sentences of AISHELL-3 in TABLE, without its held-out speakers."""

from inritsu.kaldi import step
from inritsu_lab.mandarin.aishell3 import is_held_out, read_sentences
from inritsu_lab.mandarin.polyphones import train


def main() -> None:
    args = step.arguments(__doc__, "table", "out").parse_args()
    sentences = [one for one in read_sentences(args.table) if not is_held_out(one.speaker)]
    model = train(sentences)
    model.save(args.out / "polyphones.npz")
    print(f"{len(model.weights):,} weights from {len(sentences):,} sentences")


if __name__ == "__main__":
    step.run(main)
