#!/usr/bin/env python3
"""A tree for each stream and state, from DIR/stats.scp into DIR/trees. The jobs share the trees."""

from dataclasses import asdict

import numpy as np

from inritsu.formats.questions import answer, read_questions
from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.config import find_config, load_config
from inritsu.recipe.voice import QUESTIONS, Examples
from inritsu.storage.models import save_model
from inritsu.synth.config import VoiceConfig
from inritsu.synth.example import unpack
from inritsu.synth.streams import all_streams
from inritsu.synth.train import cluster


def main() -> None:
    args = step.arguments(__doc__, "feats", "dir", parallel=True).parse_args()
    config, questions = load_config(VoiceConfig, "voice.conf", args.conf), find_config(QUESTIONS, args.conf)
    examples, stats = Examples(args.feats), read_scp(args.dir / "stats.scp")
    streams = all_streams(examples.vocoder.cepstra)
    answers = answer(read_questions(questions), [label for key in stats for label in examples.labels(key)])
    # In this order every job gets trees of each stream, and so about as much work.
    trees = {f"{state}.{stream.name}": (stream, state) for stream in streams for state in range(stream.trees)}
    for name in args.job.share(trees):
        stream, state = trees[name]
        rows = np.vstack([unpack(matrix, streams)[stream.name][:, state].copy() for matrix in stats.values()])
        tree = cluster(stream, rows, answers, config)
        print(f"{name}: {tree.size} leaves")
        save_model(args.dir / "trees" / f"{name}.npz", "tree", 1, {}, asdict(tree))


if __name__ == "__main__":
    step.run(main)
