#!/usr/bin/env python3
"""For shell scripts: succeed if LANG has TRAIT."""

import sys

from inritsu.kaldi import step
from inritsu.languages import get_language

TRAITS = {
    "accents": "takes_labels",
    "prosody": "has_prosody",
    "voice": "has_voice",
    "unknown_words": "has_unknown_words",
}


def main() -> None:
    parser = step.arguments(__doc__, conf=False)
    parser.add_argument("lang")
    parser.add_argument("trait", choices=TRAITS)
    args = parser.parse_args()
    if not getattr(get_language(args.lang), TRAITS[args.trait]):
        sys.exit(1)


if __name__ == "__main__":
    step.run(main)
