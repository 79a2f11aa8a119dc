#!/usr/bin/env python3
"""Keep the new corrections of the recipe whose outputs are OUT, from Praat and from labels/.

Every run does this as it starts. Stage 5 does it again, for edits made since and for a data/ that had been removed.
"""

from inritsu.corrections.adoption import adopt_before_run
from inritsu.kaldi import step


def main() -> None:
    args = step.arguments(__doc__, "out", conf=False).parse_args()
    for note in adopt_before_run(args.out.parent):
        print(f"note: {note}")


if __name__ == "__main__":
    step.run(main)
