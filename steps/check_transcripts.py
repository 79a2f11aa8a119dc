#!/usr/bin/env python3
"""Take the utterances whose transcripts belong to other recordings out of ALI, and stop if most of DATA does not fit.

In a language with no shipped model, only warn.
"""

import sys

from inritsu.align.config import AlignConfig
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.languages import get_language
from inritsu.stages.mispairing import leave_out_mispaired


def main() -> None:
    args = step.arguments(__doc__, "data", "ali").parse_args()
    data, config = DataDir(args.data), load_config(AlignConfig, "align.conf", args.conf)
    for warning in leave_out_mispaired(data, args.ali, get_language(data.language), config):
        print(f"warning: {warning}", file=sys.stderr)


if __name__ == "__main__":
    step.run(main)
