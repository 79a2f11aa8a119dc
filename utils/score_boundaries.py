#!/usr/bin/env python3
"""Score the phone boundaries in the ctm file HYPOTHESIS against those in REFERENCE, which has the same phones."""

import json

from inritsu.align.scoring import score_boundaries
from inritsu.formats.ctm import read_ctm
from inritsu.kaldi import step


def main() -> None:
    args = step.arguments(__doc__, "reference", "hypothesis", conf=False).parse_args()
    print(json.dumps(score_boundaries(read_ctm(args.reference), read_ctm(args.hypothesis))))


if __name__ == "__main__":
    step.run(main)
