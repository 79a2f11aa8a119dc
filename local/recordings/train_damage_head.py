#!/usr/bin/env python3
"""Train the head that hears damage on the examples in DIR, and write it to the file HEAD."""

from pathlib import Path

import numpy as np
import torch

from inritsu.kaldi import step
from inritsu.quality.head import KIND, VERSION
from inritsu.storage.models import load_model, save_model
from inritsu_lab.training.phones.corpora import ENCODER
from inritsu_lab.training.recordings import damage_head


def main() -> None:
    parser = step.arguments(__doc__, "dir", "head", conf=False)
    parser.add_argument("--steps", type=int, default=4000)
    parser.add_argument("--bfloat16", action="store_true")
    parser.add_argument("--start", type=Path, metavar="HEAD", help="an earlier head to go on from")
    args = parser.parse_args()
    torch.set_num_threads(1)
    examples = [damage_head.prepared(dict(np.load(path))) for path in sorted(args.dir.glob("*.npz"))]
    start = load_model(args.start, KIND, VERSION)[1] if args.start else {}
    weights = damage_head.train(examples, args.steps, args.bfloat16, start)
    save_model(args.head, KIND, VERSION, {"digest": ENCODER.digest, "layers": ENCODER.layers}, weights)


if __name__ == "__main__":
    step.run(main)
