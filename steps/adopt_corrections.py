#!/usr/bin/env python3
"""Take the new corrections of the recipe whose outputs are OUT into its log, from Praat and from labels/."""

from inritsu.kaldi import step
from inritsu.stages.runs import run_part
from inritsu.workspace.paths import Workspace


def main() -> None:
    args = step.arguments(__doc__, "out", conf=False).parse_args()
    run_part("adopt_corrections", Workspace(args.out.parent))


if __name__ == "__main__":
    step.run(main)
