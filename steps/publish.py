#!/usr/bin/env python3
"""Move finished files into OUT, keeping aside any there that the user has edited."""

import shutil
from pathlib import Path

from inritsu.kaldi import step
from inritsu.workspace.outputs import Outputs


def main() -> None:
    parser = step.arguments(__doc__, "out", conf=False)
    parser.add_argument("files", type=Path, nargs="+")
    args = parser.parse_args()
    out = Outputs(args.out, "publish")
    for file in args.files:
        with out.replacing(file.name) as path:
            shutil.move(file, path)


if __name__ == "__main__":
    step.run(main)
