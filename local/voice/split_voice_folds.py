#!/usr/bin/env python3
"""Write the lists `train` and `test` in DIR/1, DIR/2 and so on, to cross-validate the voice with features in FEATS."""

from inritsu.kaldi import step
from inritsu.modelling.voice import VoiceExamples
from inritsu.storage.files import write_lines
from inritsu.synth.comparison import shuffled_folds


def main() -> None:
    parser = step.arguments(__doc__, "feats", "dir", conf=False)
    parser.add_argument("--folds", type=int, required=True)
    args = parser.parse_args()
    for number, (train, test) in enumerate(shuffled_folds(list(VoiceExamples(args.feats)), args.folds), 1):
        write_lines(args.dir / str(number) / "train", train)
        write_lines(args.dir / str(number) / "test", test)


if __name__ == "__main__":
    step.run(main)
