#!/usr/bin/env python3
"""Align the Mandarin of Common Voice and mandarin_words in CORPORA, into FILE."""

from inritsu.kaldi import step
from inritsu_lab.mandarin import recordings


def main() -> None:
    args = step.arguments(__doc__, "corpora", "file").parse_args()
    clips = list(recordings.sentences(args.corpora))
    found = list(recordings.aligned(clips))
    print(f"{len(clips) - len(found)} of Common Voice's {len(clips)} transcripts are suspect")
    found += recordings.aligned(recordings.words(args.corpora))
    recordings.save(args.file, found)
    print(f"{len(found)} recordings with {sum(len(one.utterance.morae) for one in found):,} syllables")


if __name__ == "__main__":
    step.run(main)
