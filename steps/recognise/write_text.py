#!/usr/bin/env python3
"""Add what DIR has recognised to RECOGNISED, and list in DIR/failed the recordings that it could not finish."""

import json
import shutil

from inritsu.corpus.recognised import TEXT, Recognised
from inritsu.corpus.recognition.plan import RecognitionPlan
from inritsu.kaldi import step
from inritsu.kaldi.tables import Table, read_table, write_table


def main() -> None:
    args = step.arguments(__doc__, "dir", "recognised", conf=False).parse_args()
    plan, failed = RecognitionPlan(args.dir), read_table(args.dir / "failed_speech")
    for key, reason in read_table(args.dir / "failed_texts").items():
        name, start, _ = plan.stretches[key]
        failed.setdefault(name, f"its speech from {start:.1f} s was not recognised: {reason}")
    write_table(args.dir / "failed", failed)
    source = read_table(args.dir / "recogniser")["name"]
    records = list(plan.records(Table(args.dir / "texts", json.loads).load(), source))
    Recognised(args.recognised).add(records)
    if not failed:
        shutil.rmtree(args.dir / "done", ignore_errors=True)
    if count := sum(len(record.lines) for record in records):
        noun = "lines" if count > 1 else "line"
        print(f"  {source} wrote {count} {noun}, which you may correct in {args.recognised / TEXT}")


if __name__ == "__main__":
    step.run(main)
