#!/usr/bin/env python3
"""Analyse the text of ROHAN, in FOLDER, and write it with its labels' phrases into DATA/labelled."""

from dataclasses import replace

from inritsu.kaldi import step
from inritsu.kaldi.tables import write_table
from inritsu.text.ja.frontend import Analyser
from inritsu_lab import rohan

ANALYSES = 4  # enough for the common second readings


def main() -> None:
    args = step.arguments(__doc__, "folder", "data", parallel=True).parse_args()
    sentences, analyse = {name: row for name, *row in rohan.read_sentences(args.folder)}, Analyser.load()
    analyse = replace(analyse, config=replace(analyse.config, analyses=ANALYSES))

    def work(name: str) -> str:
        text, accented = sentences[name]
        return rohan.labelled(analyse(text), accented).to_json()

    done = dict(step.each(args.job.share(sentences), work, args.job.output(args.data / "failed_import")))
    write_table(args.job.output(args.data / "labelled"), done)


if __name__ == "__main__":
    step.run(main)
