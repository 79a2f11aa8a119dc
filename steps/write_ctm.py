#!/usr/bin/env python3
"""Write the times of the phones and words in ALI into OUT/phones.ctm and OUT/words.ctm."""

from inritsu.kaldi import step
from inritsu.stages.runs import run_part
from inritsu.workspace.paths import Workspace


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "out").parse_args()
    run_part("write_ctm", Workspace.for_step(conf=args.conf, data=args.data, refined=args.ali, out=args.out))


if __name__ == "__main__":
    step.run(main)
