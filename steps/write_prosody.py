#!/usr/bin/env python3
"""The label archives of DIR as ESPnet's tokens, into OUT/prosody.txt."""

from pathlib import Path

from inritsu.corrections.history import History, Shown
from inritsu.corrections.subjects import Corpus
from inritsu.corrections.trusted import read_trusted
from inritsu.formats import espnet
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.speech import LabelledTable
from inritsu.workspace.outputs import Outputs


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "dir", "out")
    parser.add_argument("--labels", help="not used: DIR/trusted has them. Pasted stages of earlier releases give it")
    args = parser.parse_args()
    data, labelled, trusted = DataDir(args.data), LabelledTable(args.ali, args.dir), read_trusted(args.dir)
    corpus, written, realign = Corpus(data, Path()), [], []
    for key in data.in_id_order(labelled):
        tokens, own = espnet.to_tokens(labelled[key]), trusted.get(key)
        if own and own.is_whole:
            if tokens != espnet.to_tokens(own.label):
                realign.append(data.id[key])
            tokens = own.tokens
        written.append(Shown(corpus.subject(key), " ".join(tokens), trusted=bool(own and own.is_whole)))

    History(Path()).record(written)
    Outputs(args.out, "prosody").write_lines("prosody.txt", (f"{one.subject.id} {one.label}" for one in written))
    if realign:
        print(
            f"note: {len(realign)} labels, such as {realign[0]}, differ from the alignment in readings or pauses."
            " To carry those into the timed outputs too, run again from stage 1"
        )


if __name__ == "__main__":
    step.run(main)
