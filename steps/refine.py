#!/usr/bin/env python3
"""Refine the boundaries of ALI's utterances, into DIR/utterances. Trusted times are kept as they are."""

from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.recipe.alignment import Corpus
from inritsu.storage.files import write_lines
from inritsu.utterance import Utterance
from inritsu.workspace.models import Models


def main() -> None:
    parser = step.arguments(__doc__, "data", "aligner", "ali", "dir", parallel=True)
    parser.add_argument("--segmented", type=Path)
    args = parser.parse_args()
    data, aligned = DataDir(args.data), Table(args.ali / "utterances", Utterance.from_json)
    corpus = Corpus(data, args.segmented)
    models = Models.for_step(data, args.conf, aligner=args.aligner / "model.npz", ali=args.ali, refined=args.dir)
    models.require_aligner()

    def work(key: str) -> Utterance:
        utterance = aligned[key]
        if key in corpus.segmented:
            try:
                starts = [phone.start for phone in corpus.segmented.matched(key, utterance)]
                return utterance.retimed([*starts, utterance.duration])
            except InputError as error:
                print(f"note: {error}")
        return models.refine(utterance, corpus.clip(key), models.aligner_of(data.speaker[key]))

    done = step.each(args.job.share(aligned.keys() & data.id), work, args.job.output(args.dir / "failed"))
    write_lines(args.job.output(args.dir / "utterances"), (f"{key} {utterance.to_json()}" for key, utterance in done))


if __name__ == "__main__":
    step.run(main)
