#!/usr/bin/env python3
"""Take the utterances whose transcripts belong to other recordings out of ALI, and stop if most of DATA does not fit.

In a language with no shipped model, only warn.
"""

import sys

from inritsu.align.config import AlignConfig
from inritsu.bookkeeping.failures import max_left_out
from inritsu.errors import InputError
from inritsu.kaldi import step
from inritsu.kaldi.config import load_config
from inritsu.kaldi.datadir import DataDir
from inritsu.kaldi.tables import read_table, write_table
from inritsu.report.mismatches import Mismatches, warnings_from_lengths
from inritsu.storage.files import write_lines


def main() -> None:
    args = step.arguments(__doc__, "data", "ali").parse_args()
    data, config = DataDir(args.data), load_config(AlignConfig, "align.conf", args.conf)
    if data.language != "ja":
        for warning in warnings_from_lengths(data):
            print(f"warning: {warning}", file=sys.stderr)
        return
    found = Mismatches(data, args.ali)
    leave_out = config.on_mismatch == "leave-out"
    reasons = found.below(config.min_fit) | (found.reasons() if leave_out else {})
    if reasons:
        write_table(args.ali / "failed", read_table(args.ali / "failed") | reasons)
        for table in (args.ali / "utterances", args.ali / "ali.scp", args.ali / "misfit"):
            with table.open(encoding="utf-8") as lines:
                write_lines(table, (line.rstrip("\n") for line in lines if line.partition(" ")[0] not in reasons))
    if leave_out and (fault := found.fault_of_most(max_left_out())):
        raise InputError(fault)
    for shift in found.shifts():
        print(f"warning: {shift}", file=sys.stderr)


if __name__ == "__main__":
    step.run(main)
