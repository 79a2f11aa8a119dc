#!/usr/bin/env python3
"""List the nouns that the labels in DIR give another accent than the dictionary's, into OUT/heard_accents.txt."""

from inritsu.kaldi import step
from inritsu.stages.runs import run_part
from inritsu.workspace.paths import Workspace


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "dir", "out").parse_args()
    run_part(
        "list_heard_accents",
        Workspace.for_step(conf=args.conf, data=args.data, refined=args.ali, accent=args.dir, out=args.out),
    )


if __name__ == "__main__":
    step.run(main)
