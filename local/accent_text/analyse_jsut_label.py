#!/usr/bin/env python3
"""Analyse the text of jsut-label, in FOLDER, into DATA/analysis, and with its labels' morae into DATA/labelled."""

from inritsu.kaldi import step
from inritsu.kaldi.tables import write_table
from inritsu.text.ja.frontend import Analyser
from inritsu.text.ja.matching import respell
from inritsu_lab import jsut_label


def main() -> None:
    args = step.arguments(__doc__, "folder", "data", parallel=True).parse_args()
    labels, texts, analyse = jsut_label.read_labels(args.folder), jsut_label.read_texts(args.folder), Analyser.load()

    def work(name: str) -> tuple[str, str]:
        transcript = analyse(texts[name])
        return transcript.to_json(), respell(transcript, labels[name]).to_json()

    names = args.job.share(name for name in texts if name in labels and not jsut_label.is_test(name))
    done = dict(step.each(names, work, args.job.output(args.data / "failed_import")))
    for column, table in enumerate(("analysis", "labelled")):
        write_table(args.job.output(args.data / table), {name: row[column] for name, row in done.items()})


if __name__ == "__main__":
    step.run(main)
