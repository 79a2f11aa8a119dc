#!/usr/bin/env python3
"""Align DATA with MODEL: each frame's state into DIR/ali.scp, and what was said into DIR/utterances.

How well each transcript fits goes into DIR/misfit, and in Japanese also into DIR/verdicts.
"""

from collections.abc import Iterator
from pathlib import Path

from inritsu.align.aligners import load_aligner
from inritsu.align.config import AlignConfig
from inritsu.hmm.topology import POSITIONS
from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.recipe.aligning import Aligning
from inritsu.recipe.alignment import Corpus, Segmented
from inritsu.storage.files import write_lines


def main() -> None:
    parser = step.arguments(__doc__, "data", "model", "dir", parallel=True)
    parser.add_argument("--segmented", type=Path, help="folder of trusted phone times")
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(AlignConfig, "align.conf", args.conf)
    corpus = Corpus(data)
    align = Aligning(corpus, Segmented(args.segmented, data), load_aligner(args.model), config, args.dir)
    keys, misfits = args.job.share(corpus.keys), {}

    def lines() -> Iterator[str]:
        with archive_writer(args.job.output(args.dir / "ali.scp")) as write:
            for key, (states, utterance, misfit) in step.each(keys, align, args.job.output(args.dir / "failed")):
                write(key, states[:, 1] * POSITIONS + states[:, 3])
                misfits[key] = " ".join(f"{value:.3f}" for value in misfit)
                yield f"{key} {utterance.to_json()}"

    write_lines(args.job.output(args.dir / "utterances"), lines())
    write_table(args.job.output(args.dir / "misfit"), misfits)
    verdicts = {key: align.verdicts[key].to_json() for key in keys if key in align.verdicts}
    write_table(args.job.output(args.dir / "verdicts"), verdicts)


if __name__ == "__main__":
    step.run(main)
