#!/usr/bin/env python3
"""Score the accent labels in HYPOTHESIS against those in REFERENCE, with 95% intervals over sentences.

The headline measures come first:
  nucleus_f  the F measure of the morae after which the pitch falls, whatever the phrasing
  audible    % of phrases whose span and nucleus are right, once every flat phrase is joined to the next
  mora       % of morae whose high or low tone is right
"""

from inritsu.accent.scoring import score
from inritsu.errors import InputError
from inritsu.formats.labels import Labels
from inritsu.kaldi import step


def main() -> None:
    args = step.arguments(__doc__, "reference", "hypothesis", conf=False).parse_args()
    if not (reference := Labels(args.reference)):
        raise InputError(f"{args.reference} has no labels; give a file like out/prosody.txt")
    for name, figure in score(reference, Labels(args.hypothesis)).items():
        print(f"{name:16}{figure:.{4 if name.endswith('_f') else 2}f}")


if __name__ == "__main__":
    step.run(main)
