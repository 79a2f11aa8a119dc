#!/usr/bin/env python3
"""Train the prosody model into OUT/prosody_model/model.npz, and list the utterances in DIR/train and DIR/test."""

from pathlib import Path
from typing import Any

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.modelling.held_out import held_out
from inritsu.modelling.prosody import MIN_TRAINING, MODEL, ProsodyCorpus
from inritsu.prosody import models
from inritsu.storage.files import write_lines
from inritsu.workspace.outputs import Outputs


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "labels", "dir", "out")
    parser.add_argument("--test-ids", type=Path)
    args = parser.parse_args()
    corpus = ProsodyCorpus(DataDir(args.data), args.ali, args.labels)
    config: Any = load_config(corpus.method.config, corpus.method.settings, args.conf)  # its type depends on the method
    usable = set(corpus.usable(args.dir / "failed"))
    test = usable.intersection(held_out(corpus.data, corpus.keys, args.test_ids))
    available = usable - test
    training = corpus.sample(available, config.train_minutes)
    if len(training) < MIN_TRAINING or not test:
        enough = test and len(available) >= MIN_TRAINING
        remedy = "raise --train-minutes" if enough else "add recordings, or change --test-ids"
        raise InputError(
            f"there are {len(training)} utterances to learn prosody from and {len(test)} to test it on, and it takes"
            f" {MIN_TRAINING} and 1; {remedy}"
        )
    if len(training) < len(available):
        print(
            f"note: prosody is learned from {len(training)} of the {len(available)} utterances; for more, raise"
            f" --train-minutes in conf/{corpus.method.settings}"
        )
    model = corpus.method.model.train(corpus.read(training), config)
    with Outputs(args.out, "prosody").replacing(MODEL) as path:
        models.save(path, model, corpus.median(corpus.main_speaker))
    write_lines(args.dir / "train", training)
    write_lines(args.dir / "test", sorted(test))


if __name__ == "__main__":
    step.run(main)
