#!/usr/bin/env python3
"""Train the boundary refiner on the segmented utterances, into DIR/refiner.npz, unless conf/refine.conf needs none."""

from pathlib import Path

from inritsu.align.aligner import TrustedTimes
from inritsu.align.config import RefineConfig
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.recipe.alignment import Corpus
from inritsu.recipe.folders import speaker_path
from inritsu.utterance import Utterance
from inritsu.workspace.models import Models


def main() -> None:
    parser = step.arguments(__doc__, "data", "aligner", "ali", "dir")
    parser.add_argument("--segmented", type=Path, required=True)
    args = parser.parse_args()
    data, aligned = DataDir(args.data), Table(args.ali / "utterances", Utterance.from_json)
    corpus = Corpus(data, args.segmented)
    models = Models.for_step(data, args.conf, aligner=args.aligner / "model.npz")
    config = models.config(RefineConfig, "refine.conf")

    def trusted(key: str) -> TrustedTimes:
        phones = corpus.segmented.matched(key, aligned[key])
        return TrustedTimes(corpus.clip(key), phones, speaker_path(args.ali, data.speaker[key]))

    sizes = {key: float(len(aligned[key].timed_phones())) for key in corpus.segmented if key in aligned}
    examples = (one for _, one in step.each(step.sample(sizes, config.max_boundaries), trusted))
    models.aligner.train_refiner(examples, config, args.dir / "refiner.npz")


if __name__ == "__main__":
    step.run(main)
