#!/usr/bin/env python3
"""For shell scripts: succeed if LANG has TRAIT, such as accents; or with `lists`, print the files that only it has."""

import sys

from inritsu.kaldi import step
from inritsu.languages import get_language


def main() -> None:
    parser = step.arguments(__doc__, conf=False)
    parser.add_argument("lang")
    parser.add_argument("trait", choices=["accents", "prosody", "unknown_words", "lists"])
    args = parser.parse_args()
    language = get_language(args.lang)
    if args.trait == "lists":
        print(*language.lists)
    elif not getattr(language, f"has_{args.trait}"):
        sys.exit(1)


if __name__ == "__main__":
    step.run(main)
