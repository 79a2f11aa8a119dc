#!/usr/bin/env python3
"""Train the network of Japanese phone states on what RECIPES have aligned, into DIR/model.onnx. Needs PyTorch."""

import re
from pathlib import Path

import torch

from inritsu.align.neural.features import BANDS
from inritsu.align.neural.model import metadata
from inritsu.kaldi import step
from inritsu.signal.audio import RATE
from inritsu_lab.training.phones import train
from inritsu_lab.training.phones.clips import AlignedClip
from inritsu_lab.training.phones.examples import FRAMES, Examples
from inritsu_lab.training.phones.network import PhoneStateNetwork
from inritsu_lab.training.phones.teachers import aligned_clips, states_of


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
    states = states_of("ja")
    clips: list[AlignedClip] = []
    for recipe in args.recipes:
        clips += aligned_clips(
            recipe, states, lambda speaker: not re.fullmatch(args.held_out, speaker), args.kept, args.lag
        )
    print(f"{len(clips)} clips, {sum(len(clip.samples) for clip in clips) / RATE / 60:.0f} minutes", flush=True)
    torch.manual_seed(0)
    network = PhoneStateNetwork(len(states))
    if args.start:
        train.load_weights(network, args.start / "weights.npz")
    priors = train.train(
        network, Examples(clips, states, seed=args.steps, splicing=0.6, crowds=False), args.steps, args.bfloat16
    )
    train.save_weights(network, args.dir / "weights.npz")
    inputs = {"features": torch.zeros(1, FRAMES, BANDS)}
    train.export(network, inputs, ["logits", "hidden"], metadata(states, priors), args.dir / "model.onnx")


if __name__ == "__main__":
    step.run(main)
