#!/usr/bin/env python3
"""Each speaker's statistics for mean and variance normalisation, into DATA/cmvn.scp."""

import numpy as np

from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer, read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.signal.cepstra import cmvn_stats


def main() -> None:
    args = step.arguments(__doc__, "data").parse_args()
    features = read_scp(args.data / "feats.scp")
    with archive_writer(args.data / "cmvn.scp") as write:
        for speaker, keys in DataDir(args.data).by_speaker(features).items():
            write(speaker, np.sum([cmvn_stats(features[key]) for key in keys], axis=0))


if __name__ == "__main__":
    step.run(main)
