#!/usr/bin/env python3
"""Cepstra of each recording, into DATA/feats.scp."""

from inritsu.arrays import Floats
from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.recipe import decoded
from inritsu.signal.audio import read_audio
from inritsu.utterance import FRAME_SHIFT
from inritsu.workspace.features import Features


def main() -> None:
    args = step.arguments(__doc__, "data", parallel=True).parse_args()
    data, extractor = DataDir(args.data), Features.load(args.conf)
    keys, failed = args.job.share(data.speaker), args.job.output(args.data / "failed_mfcc")
    durations, keeps = {}, decoded.has_room(data)

    def work(key: str) -> Floats:
        return extractor.cepstra(decoded.decode_and_keep(data, key) if keeps else read_audio(data.source(key)))

    with archive_writer(args.job.output(args.data / "feats.scp")) as write:
        for key, frames in step.each(keys, work, failed):
            write(key, frames)
            durations[key] = round(len(frames) * FRAME_SHIFT, 3)
    write_table(args.job.output(args.data / "utt2dur"), durations)


if __name__ == "__main__":
    step.run(main)
