#!/usr/bin/env python3
"""Make the data directory DATA from a folder of recordings, AUDIO, and their transcripts, TEXT.

TEXT is a list, or a folder with a text or subtitles for each recording. If AUDIO is a Kaldi data directory and TEXT is
its `text`, its wav.scp is followed, commands included.
"""

from pathlib import Path

from inritsu.asr.confidence import RecognitionMark
from inritsu.corpus import kaldi_corpus
from inritsu.corpus.importing import import_corpus
from inritsu.corpus.recognised import Recognised, write_marks
from inritsu.corpus.recognition.coverage import with_recognised_lines
from inritsu.errors import InputError
from inritsu.formats.corpus import Recording, find_listing, find_recordings, note_on_ids
from inritsu.kaldi import step
from inritsu.kaldi.datadir import Source
from inritsu.kaldi.forks import showing_time
from inritsu.kaldi.tables import read_table
from inritsu.signal.audio import write_audio

import numpy as np


def main() -> None:
    parser = step.arguments(__doc__, "audio")
    parser.add_argument("text", type=lambda name: Path(name) if name else None, help="empty if there is none")
    parser.add_argument("data", type=Path)
    parser.add_argument(
        "--recognised", type=Path, nargs=2, metavar=("FOLDER", "FAILED"), help="text for the recordings that have none"
    )
    parser.add_argument("--raw-rate", type=int, default=0, help="sampling rate of .raw files, which have no header")
    args = parser.parse_args()
    copies = args.data.absolute() / "wav"

    def with_header(recording: Recording) -> Source:
        path, copy = Path(recording.source.location), copies / f"{recording.id}.wav"
        if path.suffix.lower() != ".raw":
            return recording.source
        if not 8000 <= args.raw_rate <= 192_000:
            raise InputError(f"{path} has no header; state its sampling rate in Hz, with --raw-rate or in run.sh")
        write_audio(copy, np.fromfile(path, "<i2") / 32768, args.raw_rate)
        return Source(str(copy))

    marks: dict[str, RecognitionMark] = {}
    textless: list[str] = []
    if args.text and kaldi_corpus.is_data_dir(args.audio, args.text):
        print(kaldi_corpus.import_data_dir(args.audio, args.data, copies))
    else:
        recordings = find_recordings(args.audio)
        lines, note = find_listing(args.text, recordings) if args.text else ([], "")
        for one in filter(None, (note, note_on_ids(recordings))):
            print(f"note: {one}")
        if args.recognised:
            done, failed = Recognised(args.recognised[0]), read_table(args.recognised[1])
            listed = lines
            lines, marks = with_recognised_lines(recordings, listed, args.audio, done, failed)
            textless = [line.name for line in set(lines) - set(listed) if not line.text and line.name not in failed]
        print(import_corpus(recordings, lines, args.audio, args.data, with_header, textless))
    write_marks(args.data, marks)


if __name__ == "__main__":
    with showing_time("import"):
        step.run(main)
