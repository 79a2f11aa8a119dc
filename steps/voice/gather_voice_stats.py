#!/usr/bin/env python3
"""The statistics of every phone of the utterances in DIR/train, into DIR/stats.scp. FEATS holds their features."""

from pathlib import Path

from inritsu.kaldi import step
from inritsu.kaldi.archive import archive_writer
from inritsu.recipe.voice import Examples
from inritsu.synth.alignment import align, divide_evenly, gather
from inritsu.synth.example import pack
from inritsu.synth.voice import Voice


def main() -> None:
    parser = step.arguments(__doc__, "feats", "dir", parallel=True)
    parser.add_argument("--model", type=Path, help="to align with; without one, states share their phone evenly")
    args = parser.parse_args()
    examples = Examples(args.feats)
    keys = args.job.share(examples.listed(args.dir / "train"))
    voice = Voice.load(args.model) if args.model else None
    leaves = voice.tying.leaves([examples.labels(key) for key in keys]) if voice else []
    total, frames = 0.0, 0
    with archive_writer(args.job.output(args.dir / "stats.scp")) as write:
        for i, key in enumerate(keys):
            example = examples[key]
            alignment = align(voice, leaves[i], example) if voice else divide_evenly(example)
            write(key, pack(gather(example, alignment)))
            total, frames = total + alignment.log_likelihood, frames + example.edges[-1]
    if voice and frames:
        print(f"log likelihood per frame: {total / frames:.4f} over {frames} frames")


if __name__ == "__main__":
    step.run(main)
