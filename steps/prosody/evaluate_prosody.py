#!/usr/bin/env python3
"""Compare the prosody methods by cross-validation and on the test utterances, into OUT/prosody_model."""

from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.modelling.prosody import MODEL, TEST_MINUTES, ProsodyCorpus, japanese_config, publish, spanish_config
from inritsu.prosody import models
from inritsu.prosody.ishikawa.model import JapaneseModel
from inritsu.report.prosody import report_japanese, report_spanish
from inritsu.workspace.outputs import Outputs


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "labels", "dir", "out").parse_args()
    corpus = ProsodyCorpus(DataDir(args.data), args.ali, args.labels)
    model, _ = models.load(args.out / MODEL)
    training = corpus.read(read_table(args.dir / "train"))
    test = corpus.read(corpus.sample(read_table(args.dir / "test"), TEST_MINUTES))
    if isinstance(model, JapaneseModel):
        names = report_japanese(args.dir, model.shape, japanese_config(args.conf), training, test)
    else:
        names = report_spanish(args.dir, spanish_config(args.conf), training, test)
    publish(Outputs(args.out, "prosody"), args.dir, names)


if __name__ == "__main__":
    step.run(main)
