#!/usr/bin/env python3
"""Train OUT/tones.npz on the aligned recordings in FILE, and measure it on Common Voice's held-out speakers."""

import numpy as np

from inritsu.kaldi import step
from inritsu_lab.mandarin import recordings, tones
from inritsu_lab.mandarin.aishell3 import is_held_out


def main() -> None:
    args = step.arguments(__doc__, "file", "out").parse_args()
    found = recordings.read(args.file)
    network = tones.train([one for one in found if not is_held_out(one.speaker)])
    network.save(args.out / "tones.npz")
    held_out = [one for one in found if is_held_out(one.speaker)]
    heard = np.concatenate([network.log_likelihoods(one.cues).argmax(axis=1) + 1 for one in held_out])
    expected = np.concatenate([tones.tones_by_text(one) for one in held_out])
    agree = (heard == expected)[expected > 0]
    print(f"with no text, it hears the text's tone in {agree.mean():.1%} of {len(agree)} held-out syllables")


if __name__ == "__main__":
    step.run(main)
