#!/usr/bin/env python3
"""Take back the accent corrections of these utterances, so that they are labelled from the audio again.

Run it in the recipe's folder. Nothing is deleted: the withdrawal is one more entry in corrections/.
"""

from inritsu.corrections.resolution import withdraw
from inritsu.kaldi import step
from inritsu.workspace.paths import Workspace


def main() -> None:
    parser = step.arguments(__doc__, conf=False)
    parser.add_argument("ids", nargs="+", metavar="ID")
    withdraw(Workspace(), parser.parse_args().ids)
    print("Withdrawn. Now run ./run.sh --stage 1")


if __name__ == "__main__":
    step.run(main)
