#!/usr/bin/env python3
"""List the utterances whose scripts ALI suspects, with their lengths, in DIR/suspects. None, with no recogniser."""

from inritsu.asr import store
from inritsu.asr.vad import LONGEST
from inritsu.corpus.recognition.requirements import prepare_jobs
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table, write_table
from inritsu.languages import get_language
from inritsu.recipe.checks import read_checks


def main() -> None:
    parser = step.arguments(__doc__, "data", "ali", "dir")
    parser.add_argument("--asr", default="")
    args = parser.parse_args()
    data, source, aligned = DataDir(args.data), store.chosen(args.asr), Table(args.ali / "utterances", str)
    suspects = [key for key, check in read_checks(args.ali).items() if check.suspect and not check.recogniser]
    keys = [key for key in suspects if key in aligned and data.duration[key] <= LONGEST]
    write_table(args.dir / "suspects", {})
    if not keys or not (args.asr or store.is_installed()):
        return
    try:
        prepare_jobs(get_language(data.language), source, args.conf, args.dir)
    except InputError as error:
        print(f"note: no wording is suggested for the suspect transcripts: {error}")
        return
    write_table(args.dir / "recogniser", {"name": source})
    write_table(args.dir / "suspects", {key: f"{data.duration[key]:.2f}" for key in keys})


if __name__ == "__main__":
    step.run(main)
