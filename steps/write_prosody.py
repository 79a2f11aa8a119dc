#!/usr/bin/env python3
"""The label archives of DIR as ESPnet's tokens, into OUT/prosody.txt."""

from collections.abc import Iterator
from pathlib import Path

from inritsu.bookkeeping.outputs import Outputs
from inritsu.formats import espnet
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.speech import LabelledTable, trusted_labels


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "dir", "out")
    parser.add_argument("--labels", type=Path)
    args = parser.parse_args()
    data, labelled, labels = DataDir(args.data), LabelledTable(args.ali, args.dir), trusted_labels(args.labels)
    realign = []

    def lines() -> Iterator[str]:
        for key in data.in_id_order(labelled):
            name, tokens = data.id[key], espnet.to_tokens(labelled[key])
            if name in labels and tokens != espnet.to_tokens(labels[name]):
                realign.append(name)
            yield " ".join([name, *(labels.tokens(name) if name in labels else tokens)])

    Outputs(args.out, "prosody").write_lines("prosody.txt", lines())
    if strays := sorted(set(labels) - set(data.id.values())):
        print(f"note: {len(strays)} labels are for no utterance here, such as {strays[0]}")
    if realign:
        print(
            f"note: {len(realign)} labels, such as {realign[0]}, differ from the alignment in readings or pauses."
            " To carry those into the timed outputs too, run again from stage 1"
        )


if __name__ == "__main__":
    step.run(main)
