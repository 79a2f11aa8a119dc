#!/usr/bin/env python3
"""Compare the cross-validated voices of DIR/full and DIR/no_accents, into DIR."""

import json

from inritsu.intervals import figure
from inritsu.kaldi import step
from inritsu.kaldi.tables import Table
from inritsu.report.results import write_results
from inritsu.report.voice import pooled, signed, voice_table

TITLES = {"full": "all questions", "no_accents": "no accent questions"}


def main() -> None:
    args = step.arguments(__doc__, "dir", conf=False).parse_args()
    scores = {name: list(Table(args.dir / name / "scores", json.loads).values()) for name in TITLES}
    values = {name: pooled([own]) for name, own in scores.items()}
    figures = {name: {measure: figure(value) for measure, value in own.items()} for name, own in values.items()}
    change = figure(values["full"]["f0"] - values["no_accents"]["f0"])
    lines = [
        f"Cross-validated on {len(scores['full'])} sentences.",
        "",
        *voice_table({title: figures[name] for name, title in TITLES.items()}),
        "",
        f"Accent questions change the F0 error by {signed(change)} cents.",
    ]
    write_results(args.dir, {"sentences": len(scores["full"]), **figures, "accent_questions": change}, lines)


if __name__ == "__main__":
    step.run(main)
