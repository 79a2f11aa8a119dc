#!/usr/bin/env python3
"""Gather the utterances that the steps left out into OUT/failed.tsv, and say what this run wrote and left out."""

from pathlib import Path

from inritsu.kaldi import step
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table
from inritsu.storage.files import write_tsv

STARTED = Path("exp/.lock")  # touched when the run began


def main() -> None:
    parser = step.arguments(__doc__, "data", "out")
    parser.add_argument("--status", type=int, default=0, help="with which the run is ending")
    parser.add_argument("tables", nargs="*", metavar="STAGE:TABLE", help="in stage order; missing ones are passed over")
    args = parser.parse_args()
    names = DataDir(args.data).id if (args.data / "utt2spk").exists() else {}
    rows: dict[str, tuple[str, str, str]] = {}
    for stage, _, table in (argument.partition(":") for argument in args.tables):
        for key, reason in read_table(Path(table)).items() if Path(table).exists() else ():
            if name := key if stage == "0" else names.get(key):  # what stage 0 leaves out never gets a key
                rows.setdefault(name, (name, stage, reason))
    since = STARTED.stat().st_mtime_ns
    written = [p for p in sorted(args.out.glob("[!.]*")) if p.stat().st_mtime_ns >= since and p.name != "failed.tsv"]
    failed = args.out / "failed.tsv"
    write_tsv(failed, ("id", "stage", "reason"), sorted(rows.values()))
    if written and not args.status:
        listed = (f"{path.name}/" if path.is_dir() else path.name for path in written)
        print(f"Wrote in {args.out.absolute()}:\n  {' '.join(listed)}")
    if rows:
        noun = "utterances" if len(rows) > 1 else "utterance"
        print(f"Left out {len(rows)} {noun}; the reasons are in {failed.absolute()}")
    elif not args.status:
        print("No utterance was left out.")


if __name__ == "__main__":
    step.run(main)
