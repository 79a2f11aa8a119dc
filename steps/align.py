#!/usr/bin/env python3
"""Align DATA with MODEL: each frame's state into DIR/ali.scp, and what was said into DIR/utterances.

How well each transcript fits goes into DIR/misfit, and with a model of the language also into DIR/verdicts.
"""

from collections.abc import Iterator
from pathlib import Path

from inritsu.hmm.topology import POSITIONS
from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.pipeline.aligning import CorpusAligning
from inritsu.recipe.alignment import Corpus
from inritsu.storage.files import write_lines
from inritsu.workspace.models import Models


def main() -> None:
    parser = step.arguments(__doc__, "data", "model", "dir", parallel=True)
    parser.add_argument("--segmented", type=Path, help="folder of trusted phone times")
    args = parser.parse_args()
    data = DataDir(args.data)
    corpus = Corpus(data, args.segmented)
    models = Models.for_step(data, args.conf, aligner=args.model)
    align = CorpusAligning(models, corpus, args.dir)
    keys, measures = args.job.share(corpus.keys), {}

    def lines() -> Iterator[str]:
        with archive_writer(args.job.output(args.dir / "ali.scp")) as write:
            for key, (states, utterance, fit) in step.each(keys, align, args.job.output(args.dir / "failed")):
                write(key, states[:, 1] * POSITIONS + states[:, 3])
                measures[key] = " ".join(f"{value:.3f}" for value in fit)
                yield f"{key} {utterance.to_json()}"

    write_lines(args.job.output(args.dir / "utterances"), lines())
    write_table(args.dir / "model", {"name": models.aligner.name})
    write_table(args.job.output(args.dir / "misfit"), measures)
    checks = {key: align.checks[key].to_json() for key in keys if key in align.checks}
    write_table(args.job.output(args.dir / "verdicts"), checks)


if __name__ == "__main__":
    step.run(main)
