#!/usr/bin/env python3
"""The lowest and highest F0 to look for in each speaker, into DATA/spk2f0."""

from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.recipe.decoded import samples_of
from inritsu.signal.pitch import PitchConfig, speaker_range

SECONDS = 60  # of each speaker


def main() -> None:
    args = step.arguments(__doc__, "data", parallel=True).parse_args()
    data, config = DataDir(args.data), load_config(PitchConfig, "pitch.conf", args.conf)
    speakers = data.by_speaker(read_table(args.data / "feats.scp"))  # whose recordings could be read
    ranges = {}
    for speaker in args.job.share(speakers):
        keys = step.sample({key: data.duration[key] for key in speakers[speaker]}, SECONDS)
        low, high = speaker_range((samples_of(data, key) for key in keys), config)
        ranges[speaker] = f"{low:.0f} {high:.0f}"
    write_table(args.job.output(args.data / "spk2f0"), ranges)


if __name__ == "__main__":
    step.run(main)
