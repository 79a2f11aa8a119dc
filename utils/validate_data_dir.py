#!/usr/bin/env python3
"""Report every fault of a Kaldi data directory, by file and id."""

from inritsu.errors import InputError
from inritsu.kaldi import data_tools, step


def main() -> None:
    folder = step.arguments(__doc__, "data", conf=False).parse_args().data
    if faults := [*data_tools.faults(folder), *data_tools.faults_for_kaldi(folder)]:
        print(*faults, sep="\n", flush=True)
        raise InputError(
            f"{folder} has {len(faults)} faults; utils/fix_data_dir.py mends most, and keeps a backup."
            " For a copy to give to Kaldi or ESPnet, there is utils/export_data_dir.py"
        )
    print(f"{folder} is valid")


if __name__ == "__main__":
    step.run(main)
