#!/usr/bin/env python3
"""Resynthesize DATA's recordings with WORLD into DIR, with F0 moved by --octaves, and list them in DIR/wav.scp."""

from pathlib import Path

from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import write_table
from inritsu.signal import world
from inritsu.signal.audio import read_audio, write_audio


def main() -> None:
    parser = step.arguments(__doc__, "data", "dir", parallel=True)
    parser.add_argument("--octaves", type=float, required=True)
    args = parser.parse_args()
    data = DataDir(args.data)
    audio = data.recordings

    def work(key: str) -> Path:
        samples, path = read_audio(data.source(key)), (args.dir / f"{key}.wav").absolute()
        write_audio(path, world.synthesize(world.analyse(samples), args.octaves)[: len(samples)])
        return path

    keys = args.job.share(audio)
    # A recording that cannot be read keeps its old entry, so that stage 2 reports it.
    write_table(args.job.output(args.dir / "wav.scp"), {key: audio[key] for key in keys} | dict(step.each(keys, work)))


if __name__ == "__main__":
    step.run(main)
