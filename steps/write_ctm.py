#!/usr/bin/env python3
"""The times of ALI's phones and words, into OUT/phones.ctm and OUT/words.ctm."""

from inritsu.formats import ctm
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.utterance import Utterance
from inritsu.workspace.outputs import Outputs


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "out").parse_args()
    data, utterances = DataDir(args.data), Table(args.ali / "utterances", Utterance.from_json)
    keys, out = data.in_id_order(utterances), Outputs(args.out, "ctm")
    for name, lines in (("phones.ctm", ctm.phone_lines), ("words.ctm", ctm.word_lines)):
        out.write_lines(name, (line for key in keys for line in lines(data.id[key], utterances[key])))


if __name__ == "__main__":
    step.run(main)
