#!/usr/bin/env python3
"""Join Kaldi data directories into the new one COMBINED."""

from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import data_tools, step


def main() -> None:
    parser = step.arguments(__doc__, "combined", conf=False)
    parser.add_argument("parts", type=Path, nargs="+")
    args = parser.parse_args()
    tables = data_tools.combined([data_tools.read_valid(part) for part in args.parts])
    data_tools.write_subset(args.combined, tables, tables["utt2spk"])
    if fault := next(data_tools.faults(args.combined), None):
        raise InputError(f"the parts do not go together: {fault}")


if __name__ == "__main__":
    step.run(main)
