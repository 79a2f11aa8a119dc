#!/usr/bin/env python3
"""Train the prosody model into OUT/prosody_model/model.npz, and list the utterances in DIR/train and DIR/test."""

from pathlib import Path

from inritsu.bookkeeping.outputs import Outputs
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.prosody import models
from inritsu.prosody.ishikawa.model import JapaneseModel
from inritsu.prosody.lopez.model import SpanishModel
from inritsu.recipe.prosody import MIN_TRAINING, MODEL, ProsodyCorpus, japanese_config, spanish_config
from inritsu.recipe.split import held_out
from inritsu.storage.files import write_lines


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "labels", "dir", "out")
    parser.add_argument("--test-ids", type=Path)
    args = parser.parse_args()
    corpus = ProsodyCorpus(DataDir(args.data), args.ali, args.labels)
    speech = corpus.read(corpus.keys, args.dir / "failed")
    test = speech.keys() & held_out(corpus.data, corpus.keys, args.test_ids)
    training = {key: one for key, one in speech.items() if key not in test}
    if len(training) < MIN_TRAINING or not test:
        raise InputError(
            f"there are {len(training)} utterances to learn prosody from and {len(test)} to test it on, and it takes"
            f" {MIN_TRAINING} and 1; add recordings, or change --test-ids"
        )
    model: models.Model
    if corpus.data.language == "ja":
        model = JapaneseModel.train(list(training.values()), japanese_config(args.conf))
    else:
        model = SpanishModel.train(list(training.values()), spanish_config(args.conf))
    with Outputs(args.out, "prosody").replacing(MODEL) as path:
        models.save(path, model, corpus.median(corpus.main_speaker))
    write_lines(args.dir / "train", sorted(training))
    write_lines(args.dir / "test", sorted(test))


if __name__ == "__main__":
    step.run(main)
