#!/usr/bin/env python3
"""Score Rendel et al.'s steps on TIMIT, from the experiments in RUNS, whose splits are in SPLITS, into DIR."""

from collections import defaultdict

from inritsu.align.scoring import TOLERANCES_MS, score_boundaries
from inritsu.formats import ctm
from inritsu.kaldi import step
from inritsu.report.results import table, write_results
from inritsu.storage.encodings import read_lines
from inritsu.storage.files import write_lines
from inritsu.utterance import Phone

STEPS = {
    "initial": "initial HMM",
    "full_target_data": "full target data",
    "mmi": "MMI",
    "svm": "MMI + SVM",
    "auto": "MMI + network (default)",
}
# Table 1: the percentages within 10, 20, 30 and 40 ms, and the mean error.
PAPER = {
    "TIMIT, 3,696 sentences: HMM": (80.9, 94.2, 97.6, 98.9, 7.1),
    "TIMIT, 3,696 sentences: + SVM": (85.2, 94.9, 97.8, 98.9, 6.0),
}
COLUMNS = [*(f"{ms}ms" for ms in TOLERANCES_MS), "mae_ms"]


def main() -> None:
    args = step.arguments(__doc__, "splits", "unrefined", "refined", "runs", "dir", conf=False).parse_args()
    reference = ctm.read_ctm(args.splits / "reference.ctm")
    found: dict[str, dict[str, list[Phone]]] = defaultdict(dict)
    scored: dict[str, set[str]] = defaultdict(set)
    for title, path in (("none: HMM", args.unrefined), ("none: refined (default)", args.refined)):
        found[title], scored[title] = ctm.read_ctm(path), set(reference)
    splits = [path for path in args.splits.iterdir() if (args.runs / path.name).is_dir()]
    for split in sorted(splits, key=lambda path: int(path.stem) if path.stem.isdecimal() else 10**9):
        names = {name for _, name in read_lines(split / "scored")}
        for name, title in STEPS.items():
            if (path := args.runs / split.name / name / "phones.ctm").exists():
                row = f"{split.stem}: {title}"
                found[row] |= {key: phones for key, phones in ctm.read_ctm(path).items() if key in names}
                scored[row] |= names
    rows = {title: score_boundaries({name: reference[name] for name in scored[title]}, found[title]) for title in found}
    if best := found.get(f"all: {STEPS['auto']}"):
        write_lines(
            args.dir / "segmented.ctm", (ctm.line(k, p.start, p.end, p.symbol) for k in sorted(best) for p in best[k])
        )
    header = [*(f"{ms} ms" for ms in TOLERANCES_MS), "mean ms"]
    lines = [
        f"Boundaries within each tolerance (%), on {len(reference)} sentences. No segmented speaker is scored.",
        "",
        *table(
            ["segmented sentences: step", *header],
            ([t, *(f"{row[c]:.1f}" for c in COLUMNS)] for t, row in rows.items()),
        ),
        "",
        *table(["Rendel et al.", *header], ([title, *figures] for title, figures in PAPER.items())),
    ]
    write_results(args.dir, {"rows": rows, "paper": PAPER}, lines)


if __name__ == "__main__":
    step.run(main)
