#!/usr/bin/env python3
"""Train the boundary refiner on the segmented utterances, into DIR/refiner.npz, unless conf/refine.conf needs none."""

from collections.abc import Iterator
from pathlib import Path

from inritsu.align.config import RefineConfig
from inritsu.align.model import AcousticModel
from inritsu.align.refine.evidence import Evidence
from inritsu.align.refine.refiner import save_refiner, train_refiner
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.alignment import Aligned, Segmented


def main() -> None:
    parser = step.arguments(__doc__, "data", "aligner", "ali", "dir")
    parser.add_argument("--segmented", type=Path, required=True)
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(RefineConfig, "refine.conf", args.conf)
    aligned, segmented = Aligned(data, args.aligner, args.ali), Segmented(args.segmented, data)
    if not isinstance(aligned.model, AcousticModel):
        return

    def evidence(key: str) -> Evidence:
        return aligned.evidence(key, segmented.matched(key, aligned.utterances[key]))

    def examples() -> Iterator[Evidence]:
        keys = [key for key in segmented if key in aligned.utterances]
        sizes = {key: float(len(aligned.utterances[key].timed_phones())) for key in keys}
        return (one for _, one in step.each(step.sample(sizes, config.max_boundaries), evidence) if len(one.times))

    if refiner := train_refiner(list(examples()), config):
        save_refiner(args.dir / "refiner.npz", refiner)


if __name__ == "__main__":
    step.run(main)
