#!/usr/bin/env python3
"""Download and prepare the pretrained encoder, if LANG uses it and that has not been done. Jobs never do."""

from inritsu.align.aligners import fetch_for
from inritsu.align.config import AlignConfig
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.languages import get_language


def main() -> None:
    parser = step.arguments(__doc__)
    parser.add_argument("lang")
    args = parser.parse_args()
    fetch_for(get_language(args.lang), load_config(AlignConfig, "align.conf", args.conf))


if __name__ == "__main__":
    step.run(main)
