#!/usr/bin/env python3
"""Rank the utterances by doubt, into OUT/review.tsv, the page OUT/report.html and the index of `inritsu review`."""

from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.report.review_outputs import Review
from inritsu.workspace.outputs import Outputs


def main() -> None:
    args = step.arguments(__doc__, "data", "ali", "times", "labels", "out").parse_args()
    data, out = DataDir(args.data), Outputs(args.out, "review")
    review = Review(data, args.ali, args.times, args.labels)
    review.write_table(out)
    print(f"note: {review.note()}")
    review.write_page(out, review.write_index(args.out.parent))


if __name__ == "__main__":
    step.run(main)
