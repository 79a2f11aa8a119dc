#!/usr/bin/env python3
"""Grow a tree for each stream and state of each VOICE, from WORK/stats.scp into VOICE/trees. Jobs share the trees."""

from itertools import chain
from pathlib import Path

from inritsu.formats.questions import answer, read_questions
from inritsu.kaldi import step
from inritsu.kaldi.config import find_config, load_config
from inritsu.modelling.voice import QUESTIONS, Training
from inritsu.storage.models import save_model
from inritsu.storage.records import to_arrays
from inritsu.synth.config import VoiceConfig
from inritsu.synth.train import cluster

import numpy as np


def main() -> None:
    parser = step.arguments(__doc__, "feats", "work", parallel=True)
    parser.add_argument("voices", type=Path, nargs="+", metavar="VOICE")
    args = parser.parse_args()
    config = load_config(VoiceConfig, "voice.conf", args.conf)
    questions = read_questions(find_config(QUESTIONS, args.conf))
    training = Training(args.feats, args.work, args.voices)
    # In this order every job gets trees of each stream and of each voice, and so about as much work.
    trees = {f"{state}.{stream.name}": (stream, state) for stream in training.streams for state in range(stream.trees)}
    share = set(args.job.share(f"{name}/{number}" for name in trees for number in training.folders))
    for number in training.folders:
        if not (own := [trees[name] for name in trees if f"{name}/{number}" in share]):
            continue
        answers = answer(questions, list(chain.from_iterable(training.labels(number))))
        for stream, state in own:
            # Copying one state's rows lets the rest of the utterance's statistics be freed.
            rows = np.vstack([statistics[stream.name][:, state].copy() for statistics in training.statistics(number)])
            tree = cluster(stream, rows, answers, config)
            path = training.tree_path(number, stream, state)
            save_model(path, "tree", 1, {}, to_arrays(tree))
            print(f"{path}: {tree.size} leaves")


if __name__ == "__main__":
    step.run(main)
