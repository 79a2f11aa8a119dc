#!/usr/bin/env python3
"""Make the data directory DATA from BASIC5000 in CORPUS/jsut_ver1.1, with the prompts as transcripts."""

from inritsu.corpus.importing import import_corpus
from inritsu.errors import InputError
from inritsu.formats.corpus import find_recordings, find_transcripts
from inritsu.kaldi import step


def main() -> None:
    args = step.arguments(__doc__, "corpus", "data").parse_args()
    folder = args.corpus / "jsut_ver1.1" / "basic5000"
    if not folder.is_dir():
        raise InputError(f"{folder} is missing; --corpus must be the folder that holds jsut_ver1.1 and jsut-label")
    recordings = [recording._replace(speaker="jsut") for recording in find_recordings(folder / "wav")]
    lines = find_transcripts(folder / "transcript_utf8.txt", recordings)
    print(import_corpus(recordings, lines, folder / "wav", args.data))


if __name__ == "__main__":
    step.run(main)
