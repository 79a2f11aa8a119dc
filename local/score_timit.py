#!/usr/bin/env python3
"""Make the tables of Rendel et al. from the experiments in RUNS, whose splits are in SPLITS, into DIR."""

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
# Tables 1 to 6: the percentages within 10, 20, 30 and 40 ms, and the mean error.
PAPER = {
    "TIMIT, 3,696 sentences: HMM": (80.9, 94.2, 97.6, 98.9, 7.1),
    "TIMIT, 3,696 sentences: + SVM": (85.2, 94.9, 97.8, 98.9, 6.0),
    "TIMIT to a TTS voice: HMM": (76.2, 92.3, 96.8, 98.5, 7.9),
    "TIMIT to a TTS voice: full target data": (75.9, 93.6, 97.7, 99.1, 7.5),
    "TIMIT to a TTS voice: + SVM": (80.5, 93.7, 97.6, 99.0, 6.7),
    "TTS voice, 50 sentences: initial HMM": (71.3, 88.3, 93.5, 95.7, 10.7),
    "TTS voice, 50 sentences: full target data": (71.8, 90.4, 95.8, 97.8, 8.8),
    "TTS voice, 50 sentences: MMI": (75.2, 91.7, 96.6, 98.4, 8.0),
    "TTS voice, 50 sentences: MMI + SVM": (75.7, 91.7, 96.6, 98.3, 7.8),
    "TTS voice, 100 sentences: initial HMM": (77.1, 91.9, 96.6, 98.2, 7.8),
    "TTS voice, 100 sentences: full target data": (76.2, 92.8, 97.3, 98.8, 7.5),
    "TTS voice, 100 sentences: MMI": (78.3, 93.6, 97.8, 99.0, 7.0),
    "TTS voice, 100 sentences: MMI + SVM": (79.5, 93.7, 97.8, 99.0, 6.7),
    "TTS voice, 200 sentences: MMI + SVM": (82.4, 94.8, 98.2, 99.3, 6.0),
    "TTS voice, 500 sentences: MMI + SVM": (84.6, 95.4, 98.5, 99.4, 5.5),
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
