#!/usr/bin/env python3
"""Accent phrases and nuclei of every utterance, into DIR's label archives. Trusted labels are kept as they are."""

from functools import lru_cache
from pathlib import Path

from inritsu.accent import labellers
from inritsu.accent.config import AccentConfig
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.recipe.speech import SpeechTable, label_writer, labeller_path, trusted_labels
from inritsu.text.ja.matching import project
from inritsu.utterance import Utterance


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "dir", parallel=True)
    parser.add_argument("--labels", type=Path)
    args = parser.parse_args()
    data, config = DataDir(args.data), load_config(AccentConfig, "accent.conf", args.conf)
    speech, labels = SpeechTable(data, args.ali), trusted_labels(args.labels)

    @lru_cache(maxsize=1)  # keys come speaker by speaker
    def labeller(speaker: str) -> labellers.Labeller:
        return labellers.load(labeller_path(args.dir, data, speaker), config)

    def work(key: str) -> Utterance:
        one, name = speech[key], data.id[key]
        return project(labels[name], one.utterance) if name in labels else labellers.label(labeller(one.speaker), one)

    with label_writer(args.dir, args.job) as write:
        for key, utterance in step.each(args.job.share(speech), work, args.job.output(args.dir / "failed")):
            write(key, utterance)


if __name__ == "__main__":
    step.run(main)
