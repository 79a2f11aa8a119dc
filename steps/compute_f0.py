#!/usr/bin/env python3
"""F0 in Hz for each frame, 0 where unvoiced, into DATA/f0.scp."""

from inritsu.arrays import Floats
from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.recipe.decoded import samples_of
from inritsu.workspace.features import Features, read_f0_ranges


def main() -> None:
    args = step.arguments(__doc__, "data", parallel=True).parse_args()
    data, extractor = DataDir(args.data), Features.load(args.conf)
    ranges = read_f0_ranges(args.data)

    def work(key: str) -> Floats:
        return extractor.f0(samples_of(data, key), ranges[data.speaker[key]])

    keys = args.job.share(read_table(args.data / "feats.scp"))
    with archive_writer(args.job.output(args.data / "f0.scp")) as write:
        for key, f0 in step.each(keys, work, args.job.output(args.data / "failed_f0"), isolate=True):
            write(key, f0)


if __name__ == "__main__":
    step.run(main)
