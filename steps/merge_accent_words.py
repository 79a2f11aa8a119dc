#!/usr/bin/env python3
"""Give the labeller of all speakers, DIR/model.npz, the words that each of those in DIR/speakers/ has learned."""

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.speech import SpeechTable, labeller_path


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "dir").parse_args()
    data, config = DataDir(args.data), load_config(AccentConfig, "accent.conf", args.conf)
    paths = [labeller_path(args.dir, data, speaker) for speaker in data.by_speaker(SpeechTable(data, args.ali))]
    pooled = labellers.load(args.dir / "model.npz", config)
    labellers.with_words_from(pooled, (labellers.load(path, config) for path in paths)).save(args.dir / "model.npz")


if __name__ == "__main__":
    step.run(main)
