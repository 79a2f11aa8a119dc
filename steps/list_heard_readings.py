#!/usr/bin/env python3
"""Count the words of ALI that were heard with another reading than the dictionary's, into OUT/heard_readings.txt."""

from inritsu.kaldi import step
from inritsu.stages.runs import run_part
from inritsu.workspace.paths import Workspace


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "out").parse_args()
    run_part("list_heard_readings", Workspace.for_step(conf=args.conf, data=args.data, refined=args.ali, out=args.out))


if __name__ == "__main__":
    step.run(main)
