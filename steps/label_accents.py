#!/usr/bin/env python3
"""Accent phrases and nuclei of every utterance, into DIR's label archives. Those in DIR/trusted are kept."""

from inritsu.corrections.trusted import read_trusted
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.speech import SpeechTable, label_writer
from inritsu.utterance import Utterance
from inritsu.workspace.models import Models


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "dir", parallel=True).parse_args()
    data = DataDir(args.data)
    models = Models.for_step(data, args.conf, accent=args.dir)
    speech, labels = SpeechTable(data, args.ali), read_trusted(args.dir)

    def work(key: str) -> Utterance:
        return models.label_accents(speech[key], labels.get(key))

    with label_writer(args.dir, args.job) as write:
        for key, utterance in step.each(args.job.share(speech), work, args.job.output(args.dir / "failed")):
            write(key, utterance)


if __name__ == "__main__":
    step.run(main)
