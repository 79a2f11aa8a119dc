#!/usr/bin/env python3
"""Train the model of where accents fall in unknown words, on jsut-label in FOLDER, into DIR/phonotactics.npz."""

from inritsu.accent.joint.phonotactics import Phonotactics
from inritsu.kaldi import step
from inritsu_lab import jsut_label


def main() -> None:
    args = step.arguments(__doc__, "folder", "dir", conf=False).parse_args()
    labels = [label for name, label in jsut_label.read_labels(args.folder).items() if not jsut_label.is_test(name)]
    Phonotactics.fit(labels).save(args.dir / "phonotactics.npz")


if __name__ == "__main__":
    step.run(main)
