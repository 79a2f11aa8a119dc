#!/usr/bin/env python3
"""Train the head on all the examples under BANK, into DIR/head.onnx. Needs PyTorch."""

import numpy as np
import torch

from inritsu.align.neural.features import BANDS
from inritsu.align.neural.model import describe_outputs, head_metadata
from inritsu.kaldi import step
from inritsu_lab.training.phones import bank, train
from inritsu_lab.training.phones.corpora import ENCODER
from inritsu_lab.training.phones.teachers import states_of
from inritsu_lab.training.phones.train_head import HeadTrainer


def main() -> None:
    parser = step.arguments(__doc__, "bank", "dir", conf=False)
    parser.add_argument("--epochs", type=float, required=True)
    parser.add_argument("--bfloat16", action="store_true", help="twice as fast, on a CPU that has it")
    args = parser.parse_args()
    shelves = list(bank.shelves(args.bank))
    states = {inventory: states_of(inventory) for inventory in sorted({shelf.inventory for shelf in shelves})}
    torch.manual_seed(0)
    trainer = HeadTrainer(shelves, {inventory: len(own) for inventory, own in states.items()}, args.bfloat16)
    trainer.train(args.epochs, np.random.default_rng(0))
    train.save_weights(trainer.head, args.dir / "weights.npz")
    outputs = {inventory: describe_outputs(own, trainer.priors(inventory)) for inventory, own in states.items()}
    inputs = {"features": torch.zeros(1, 200, BANDS), "encoded": torch.zeros(1, 100, len(trainer.head.mean))}
    metadata = head_metadata(outputs, trainer.languages, ENCODER)
    train.export(trainer.head, inputs, ["logits", "hidden", "languages"], metadata, args.dir / "head.onnx")


if __name__ == "__main__":
    step.run(main)
