#!/usr/bin/env python3
"""Gather each phone's statistics for the utterances in each VOICE/train, from FEATS into WORK/stats.scp."""

from pathlib import Path

from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.modelling.voice import Training
from inritsu.synth.alignment import align, divide_evenly, gather
from inritsu.synth.example import pack
from inritsu.synth.voice import Voice


def main() -> None:
    parser = step.arguments(__doc__, "feats", "work", parallel=True)
    parser.add_argument("voices", type=Path, nargs="+", metavar="VOICE")
    parser.add_argument("--flat", action="store_true", help="share each phone evenly, and not by VOICE/model.npz")
    args = parser.parse_args()
    training = Training(args.feats, args.work, args.voices)
    with archive_writer(args.job.output(training.stats_path)) as write:
        for number, keys in training.share(args.job).items():
            folder = training.folders[number]
            voice = None if args.flat else Voice.load(folder / "model.npz")
            leaves = voice.tying.leaves([training.examples.labels(key) for key in keys]) if voice else []
            log_likelihood, frames = 0.0, 0
            for i, key in enumerate(keys):
                example = training.examples[key]
                alignment = align(voice, leaves[i], example) if voice else divide_evenly(example)
                write(training.stats_key(number, key), pack(gather(example, alignment)))
                log_likelihood += alignment.log_likelihood
                frames += example.edges[-1]
            if voice:
                print(f"{folder}: log likelihood per frame: {log_likelihood / frames:.4f} over {frames} frames")


if __name__ == "__main__":
    step.run(main)
