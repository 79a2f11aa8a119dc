#!/usr/bin/env python3
"""Estimate each VOICE/model.npz from WORK/stats.scp. The jobs share the voices.

ACTION is `start` for monophones, which also writes what is to follow into WORK/schedule; `cluster` to take the trees
in VOICE/trees; or `re-estimate` to keep the model's own.
"""

from itertools import chain
from pathlib import Path

from inritsu.formats.questions import read_questions
from inritsu.hmm.tree import Tree
from inritsu.kaldi import step
from inritsu.kaldi.config import find_config, load_config
from inritsu.modelling.voice import QUESTIONS, Training
from inritsu.storage.files import write_lines
from inritsu.storage.models import load_model
from inritsu.storage.records import from_arrays
from inritsu.synth import train
from inritsu.synth.config import VoiceConfig
from inritsu.synth.voice import ContextTrees, Forest, Voice


def grown_trees(training: Training, number: str, conf: Path) -> ContextTrees:
    forests = {}
    for stream in training.streams:
        stored = (load_model(training.tree_path(number, stream, state), "tree", 1) for state in range(stream.trees))
        forests[stream.name] = Forest(tuple(from_arrays(Tree, arrays) for _, arrays in stored))
    return ContextTrees(read_questions(find_config(QUESTIONS, conf)), forests)


def main() -> None:
    parser = step.arguments(__doc__, "feats", "work", parallel=True)
    parser.add_argument("voices", type=Path, nargs="+", metavar="VOICE")
    parser.add_argument("--action", choices=["start", "cluster", "re-estimate"], required=True)
    args = parser.parse_args()
    training = Training(args.feats, args.work, args.voices)
    if args.action == "start" and args.job.number == 1:
        write_lines(args.work / "schedule", load_config(VoiceConfig, "voice.conf", args.conf).schedule)
    for number in args.job.share(training.folders):
        path, labels = training.folders[number] / "model.npz", training.labels(number)
        if args.action == "start":
            tying = train.monophones(list(chain.from_iterable(labels)), training.streams)
            global_variance = train.global_variance(training.examples[key] for key in training.keys(number))
        else:
            before = Voice.load(path)
            tying = grown_trees(training, number, args.conf) if args.action == "cluster" else before.tying
            global_variance = before.global_variance
        utterances = zip(tying.leaves(labels), training.statistics(number), strict=True)
        densities = train.estimate(tying, training.streams, utterances)
        Voice(training.examples.vocoder, tying, densities, global_variance).save(path)


if __name__ == "__main__":
    step.run(main)
