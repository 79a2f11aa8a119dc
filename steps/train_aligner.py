#!/usr/bin/env python3
"""Put the aligner into DIR/model.npz: the shipped network, or Rendel's, trained on a sample of DATA.

The models on the way to Rendel's go into DIR/steps.
"""

import shutil
from pathlib import Path

from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.pipeline.aligning import make_aligner
from inritsu.recipe.alignment import Corpus
from inritsu.workspace.models import Models


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--segmented", type=Path, help="folder of trusted phone times")
    parser.add_argument("--aligner", type=Path, help="a trained aligner to start from")
    args = parser.parse_args()
    data = DataDir(args.data)
    models, corpus = Models.for_step(data, args.conf), Corpus(data, args.segmented)
    aligner, on_the_way = make_aligner(models, corpus, args.aligner, args.threads)
    shutil.rmtree(args.dir / "steps", ignore_errors=True)
    for name, one in on_the_way.items():
        one.save(args.dir / "steps" / f"{name.lower().replace(' ', '_')}.npz")
    write_table(args.dir / "phones.txt", aligner.phones.index)
    aligner.save(args.dir / "model.npz")


if __name__ == "__main__":
    step.run(main)
