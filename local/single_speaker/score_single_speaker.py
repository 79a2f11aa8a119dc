#!/usr/bin/env python3
"""Reproduce tables 2 to 6 of Rendel et al., from EXP/NAME/STEP/phones.ctm against the ctm REFERENCE, into DIR."""

from collections.abc import Mapping, Sequence

import numpy as np

from inritsu.align.scoring import TOLERANCES_MS, score_boundaries
from inritsu.arrays import Floats
from inritsu.formats import ctm
from inritsu.intervals import figure, resampled
from inritsu.kaldi import step
from inritsu.report.results import table, write_results
from inritsu.report.voice import signed
from inritsu.utterance import Phone

STEPS = {"initial": "initial HMM", "full_target_data": "full target data", "mmi": "MMI", "svm": "SVM"}
# After each step that the experiment has: the percentages within 10 and 20 ms, and the mean error.
PAPER = {
    "timit": [(76.2, 92.3, 7.9), (75.9, 93.6, 7.5), (80.5, 93.7, 6.7)],
    "50": [(71.3, 88.3, 10.7), (71.8, 90.4, 8.8), (75.2, 91.7, 8.0), (75.7, 91.7, 7.8)],
    "100": [(77.1, 91.9, 7.8), (76.2, 92.8, 7.5), (78.3, 93.6, 7.0), (79.5, 93.7, 6.7)],
    "200": [(80.1, 93.5, 6.8), (78.4, 94.1, 7.0), (81.1, 94.7, 6.4), (82.4, 94.8, 6.0)],
    "500": [(81.1, 94.7, 6.4), (79.6, 94.7, 6.6), (81.3, 95.0, 6.4), (84.6, 95.4, 5.5)],
}
COLUMNS = [*(f"{ms}ms" for ms in TOLERANCES_MS), "mae_ms"]


def mean_errors(reference: Mapping[str, Sequence[Phone]], found: Mapping[str, Sequence[Phone]]) -> Floats:
    """Return the resampled mean boundary error in ms, for `figure`. Sentences that were not aligned do not count."""
    sums = np.zeros((len(reference), 2))
    for row, name in zip(sums, reference, strict=True):
        scores = score_boundaries({name: reference[name]}, found)
        if not scores["failed"]:
            row[:] = scores["mae_ms"] * scores["boundaries"], scores["boundaries"]
    total, count = resampled(sums).T
    return total / np.maximum(count, 1)


def main() -> None:
    parser = step.arguments(__doc__, "reference", "exp", "dir", conf=False)
    parser.add_argument("names", nargs="+", metavar="NAME", help="timit, or a number of segmented sentences")
    args = parser.parse_args()
    reference = ctm.read_ctm(args.reference)
    rows: dict[str, dict[str, object]] = {}
    cells = []
    for name in args.names:
        steps = [folder for folder in STEPS if (name, folder) != ("timit", "mmi")]
        errors_before: Floats | None = None
        for number, folder in enumerate(steps):
            found = ctm.read_ctm(args.exp / name / folder / "phones.ctm")
            scores, errors = score_boundaries(reference, found), mean_errors(reference, found)
            change = None if errors_before is None else figure(errors - errors_before)
            paper = " / ".join(map(str, PAPER[name][number])) if name in PAPER else ""
            title = f"{'TIMIT' if name == 'timit' else name}: {STEPS[folder]}"
            rows[title] = {**scores, "change_ms": change}
            cells.append(
                [title, *(f"{scores[c]:.1f}" for c in COLUMNS), signed(change, ".2f") if change else "", paper]
            )
            errors_before = errors
    header = ["segmented: step", *(f"{ms} ms" for ms in TOLERANCES_MS), "mean ms", "change", "paper: 10 / 20 / mean"]
    lines = [
        f"Boundaries within each tolerance (%), on {len(reference)} sentences of synthetic speech.",
        "The change is of the mean error from the step before, with its 95% interval.",
        "",
        *table(header, cells),
    ]
    write_results(args.dir, {"sentences": len(reference), "rows": rows, "paper": PAPER}, lines)


if __name__ == "__main__":
    step.run(main)
