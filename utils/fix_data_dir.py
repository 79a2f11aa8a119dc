#!/usr/bin/env python3
"""Sort a Kaldi data directory and drop its incomplete utterances, after copying its tables to DATA/.backup/N."""

from inritsu.errors import InputError
from inritsu.kaldi import data_tools, step


def main() -> None:
    folder = step.arguments(__doc__, "data", conf=False).parse_args().data
    backup, dropped = data_tools.fix(folder)
    names = f": {' '.join(dropped)}" if dropped else ""
    print(f"Dropped {len(dropped)} utterances{names}\nThe old tables are in {backup}")
    if fault := next(data_tools.faults(folder), None):
        raise InputError(f"a fault is left for you to mend: {fault}")


if __name__ == "__main__":
    step.run(main)
