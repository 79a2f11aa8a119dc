#!/usr/bin/env python3
"""From the recipe's folder: align and label again the utterances that corrections have changed, and train nothing."""

from pathlib import Path

from inritsu.editor.update import update
from inritsu.kaldi import step


def main() -> None:
    step.arguments(__doc__, conf=False).parse_args()
    for note in update(Path.cwd()):
        print(f"note: {note}")


if __name__ == "__main__":
    step.run(main)
