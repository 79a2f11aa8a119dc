#!/usr/bin/env python3
"""Train the network of Japanese phone states on what RECIPES have aligned, into DIR/model.onnx. Needs PyTorch."""

import re
from collections.abc import Iterator
from pathlib import Path

import torch

from inritsu.align.neural.states import PhoneStates
from inritsu.align.phones import PhoneSet
from inritsu.kaldi import step
from inritsu.kaldi.archive import read_scp
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import Table
from inritsu.signal.audio import RATE, read_audio
from inritsu.storage.files import SHARE
from inritsu.training.phones import train
from inritsu.training.phones.clips import AlignedClip, training_labels
from inritsu.training.phones.examples import Examples
from inritsu.training.phones.network import PhoneStateNetwork
from inritsu.utterance import Utterance

STAND_INS = {"A": "a", "E": "e", "O": "o", "kw": "k", "gw": "g", "ty": "t", "dy": "d", "fy": "hy", "v": "b"}
LONG = ["a", "i", "u", "e", "o", "N", "s", "sh"]


def aligned_clips(recipe: Path, states: PhoneStates, held_out: str, kept: float, lag: float) -> Iterator[AlignedClip]:
    """The share `kept` of a recipe's utterances whose transcripts fit best."""
    data = DataDir(recipe / "data" / "train")
    utterances = Table(recipe / "exp" / "refined" / "utterances", Utterance.from_json)
    misfits = Table(recipe / "exp" / "ali" / "misfit", lambda line: float(line.split()[1]))
    f0 = read_scp(data.path / "f0.scp")
    keys = [key for key in utterances if key in f0 and not re.fullmatch(held_out, data.speaker[key])]
    for key in sorted(sorted(keys, key=misfits.__getitem__)[: round(kept * len(keys))]):
        samples = read_audio(data.source(key))
        labels = training_labels(states, utterances[key].timed_phones(), lag)
        yield AlignedClip.of(data.speaker[key], samples, f0[key], labels)


def main() -> None:
    parser = step.arguments(__doc__, "dir", conf=False)
    parser.add_argument("recipes", type=Path, nargs="+")
    parser.add_argument("--steps", type=int, required=True)
    parser.add_argument("--start", type=Path, help="the DIR of an earlier run, to go on from")
    parser.add_argument("--held-out", default="", help="a pattern for the speakers to leave out")
    parser.add_argument("--kept", type=float, default=0.9, help="the share of the utterances to learn from")
    parser.add_argument("--lag", type=float, default=0, help="seconds by which the recipes' boundaries are late")
    parser.add_argument("--bfloat16", action="store_true", help="twice as fast, on a CPU that has it")
    args = parser.parse_args()
    states = PhoneStates(PhoneSet.read(SHARE / "conf" / "phones" / "ja.txt"), STAND_INS, LONG)
    clips: list[AlignedClip] = []
    for recipe in args.recipes:
        clips += aligned_clips(recipe, states, args.held_out, args.kept, args.lag)
    print(f"{len(clips)} clips, {sum(len(clip.samples) for clip in clips) / RATE / 60:.0f} minutes", flush=True)
    torch.manual_seed(0)
    network = PhoneStateNetwork(len(states))
    if args.start:
        train.load_weights(network, args.start / "weights.npz")
    priors = train.train(network, Examples(clips, states, seed=args.steps), args.steps, args.bfloat16)
    train.save_weights(network, args.dir / "weights.npz")
    train.export(network, states, priors, args.dir / "model.onnx")


if __name__ == "__main__":
    step.run(main)
