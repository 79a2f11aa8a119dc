#!/usr/bin/env python3
"""Make the data directory DATA from one speaker's isolated words in FOLDER, which holds words.tsv."""

from inritsu.corpus.importing import import_corpus
from inritsu.errors import InputError
from inritsu.formats.corpus import find_recordings
from inritsu.formats.transcripts import TranscriptLine
from inritsu.kaldi import step
from inritsu_lab.word_accents import read_words


def main() -> None:
    parser = step.arguments(__doc__, "folder", "data")
    parser.add_argument("--speaker", required=True)
    parser.add_argument("--transcript", choices=("kana", "ruby"), required=True)
    args = parser.parse_args()
    if not (audio := args.folder / args.speaker).is_dir():
        raise InputError(f"{audio} is missing; --speaker must name a folder of recordings in {args.folder}")
    lines = [
        TranscriptLine(
            word.place, name, word.reading if args.transcript == "kana" else f"｜{word.spelling}《{word.reading}》"
        )
        for name, word in read_words(args.folder / "words.tsv").items()
        if word.speaker == args.speaker
    ]
    recordings = [recording._replace(speaker=args.speaker) for recording in find_recordings(audio)]
    print(import_corpus(recordings, lines, audio, args.data))


if __name__ == "__main__":
    step.run(main)
