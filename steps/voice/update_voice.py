#!/usr/bin/env python3
"""Estimate the voice DIR/model.npz from DIR/stats.scp.

ACTION is `start` for monophones, which also writes what is to follow into DIR/schedule; `cluster` to take the trees
in DIR/trees; or `re-estimate` to keep the model's own.
"""

from inritsu.errors import InputError
from inritsu.formats.questions import read_questions
from inritsu.hmm.tree import Tree
from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.config import find_config, load_config
from inritsu.recipe.voice import QUESTIONS, Examples
from inritsu.storage.files import write_lines
from inritsu.storage.models import load_model
from inritsu.synth import train
from inritsu.synth.config import VoiceConfig
from inritsu.synth.example import unpack
from inritsu.synth.streams import all_streams
from inritsu.synth.voice import ContextTrees, Forest, Voice


def main() -> None:
    parser = step.arguments(__doc__, "feats", "dir")
    parser.add_argument("action", choices=["start", "cluster", "re-estimate"])
    args = parser.parse_args()
    examples, stats = Examples(args.feats), read_scp(args.dir / "stats.scp")
    streams, labels = all_streams(examples.vocoder.cepstra), [examples.labels(key) for key in stats]
    if not labels:
        raise InputError(f"{args.dir / 'train'} lists no utterance that {args.feats} has features for")
    if args.action == "start":
        tying = train.monophones([label for own in labels for label in own], streams)
        spread = train.global_variance(examples[key] for key in stats)
        write_lines(args.dir / "schedule", load_config(VoiceConfig, "voice.conf", args.conf).schedule)
    else:
        before = Voice.load(args.dir / "model.npz")
        tying, spread = before.tying, before.spread
    if args.action == "cluster":
        paths = {s.name: [args.dir / "trees" / f"{i}.{s.name}.npz" for i in range(s.trees)] for s in streams}
        forests = {name: Forest(tuple(Tree(**load_model(p, "tree", 1)[1]) for p in paths[name])) for name in paths}
        tying = ContextTrees(read_questions(find_config(QUESTIONS, args.conf)), forests)
    utterances = zip(tying.leaves(labels), (unpack(matrix, streams) for matrix in stats.values()), strict=True)
    Voice(examples.vocoder, tying, train.estimate(tying, streams, utterances), spread).save(args.dir / "model.npz")


if __name__ == "__main__":
    step.run(main)
