#!/usr/bin/env python3
"""Make the data directory DATA from the Baker corpus in FOLDER. LABELS gets the labels that are not for reporting."""

from inritsu.corpus.importing import import_corpus
from inritsu.formats.corpus import find_recordings
from inritsu.formats.transcripts import read_transcripts
from inritsu.kaldi import step
from inritsu.storage.files import write_lines
from inritsu_lab.mandarin import baker


def main() -> None:
    args = step.arguments(__doc__, "folder", "data", "labels").parse_args()
    audio = args.folder / "audio"
    print(import_corpus(find_recordings(audio), read_transcripts(args.folder / "text"), audio, args.data))
    labels = {**baker.recorded(args.folder)[0], **baker.unrecorded(args.folder)[0]}
    write_lines(args.labels, (label.lines(name) for name, label in labels.items()))


if __name__ == "__main__":
    step.run(main)
