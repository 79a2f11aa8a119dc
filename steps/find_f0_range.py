#!/usr/bin/env python3
"""The lowest and highest F0 to look for in each speaker, into DATA/spk2f0."""

from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.recipe.decoded import samples_of
from inritsu.workspace.features import Features

SECONDS = 60  # of each speaker


def main() -> None:
    args = step.arguments(__doc__, "data", parallel=True).parse_args()
    data, extractor = DataDir(args.data), Features.load(args.conf)
    speakers = data.by_speaker(read_table(args.data / "feats.scp"))  # whose recordings could be read
    ranges = {}
    for speaker in args.job.share(speakers):
        keys = step.sample({key: data.duration[key] for key in speakers[speaker]}, SECONDS)
        low, high = extractor.f0_range(samples_of(data, key) for key in keys)
        ranges[speaker] = f"{low:.0f} {high:.0f}"
    write_table(args.job.output(args.data / "spk2f0"), ranges)


if __name__ == "__main__":
    step.run(main)
