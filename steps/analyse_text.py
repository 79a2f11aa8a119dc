#!/usr/bin/env python3
"""Words, readings and morae or syllables of each transcript, into DATA/analysis.

An utterance with a label in DATA/trusted takes its readings and pauses from the label.
"""

from collections.abc import Iterator
from pathlib import Path

from inritsu.corrections import items
from inritsu.corrections.trusted import read_trusted
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.storage.files import write_lines
from inritsu.text.written import is_unknown
from inritsu.utterance import Transcript
from inritsu.workspace.models import Models
from inritsu.workspace.word_list import WordList


def main() -> None:
    parser = step.arguments(__doc__, "data", parallel=True)
    parser.add_argument("--lexicon", type=Path)
    args = parser.parse_args()
    data = DataDir(args.data)
    models, labels = Models.for_step(data, args.conf, args.lexicon).ready_for_text(), read_trusted(args.data)
    texts, unknown = data.text, list[str]()
    listed = read_table(args.data / "utt2lang") if (args.data / "utt2lang").exists() else {}
    if args.job.number == 1:
        WordList(args.conf, models.language).record_use(args.data)
    keys = args.job.share(texts.keys() - items.listed(args.data, items.DROPPED))

    def work(key: str) -> Transcript:
        if key in listed and models.language.has_model and listed[key] != data.language.partition("-")[0]:
            raise InputError(
                f"its row of the list is marked {listed[key].upper()}, and this recipe is for {models.language.name};"
                f" label such rows in another, with --lang {listed[key]}"
            )
        return models.analyse(texts[key], labels.get(key))

    def lines() -> Iterator[str]:
        for key, transcript in step.each(keys, work, args.job.output(args.data / "failed_text"), True):
            if not transcript.verbatim:
                for word in filter(is_unknown, transcript.words):
                    unknown.append(" ".join([word.surface, *(phone.symbol for phone in word.phones)]))
            yield f"{key} {transcript.to_json()}"

    write_lines(args.job.output(args.data / "analysis"), lines())
    write_lines(args.job.output(args.data / "unknown_words"), unknown)


if __name__ == "__main__":
    step.run(main)
