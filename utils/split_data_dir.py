#!/usr/bin/env python3
"""Split a Kaldi data directory by utterance into DATA/splitN/1 to DATA/splitN/N."""

from inritsu.errors import InputError
from inritsu.kaldi import data_tools, step


def main() -> None:
    parser = step.arguments(__doc__, "data", conf=False)
    parser.add_argument("n", type=int)
    args = parser.parse_args()
    tables = data_tools.read_valid(args.data)
    if not 0 < args.n <= len(tables["utt2spk"]):
        raise InputError(f"cannot make {args.n} parts of {len(tables['utt2spk'])} utterances; ask for fewer")
    for number in range(1, args.n + 1):
        keys = step.Job(number, args.n).share(tables["utt2spk"])
        data_tools.write_subset(args.data / f"split{args.n}" / str(number), tables, keys)


if __name__ == "__main__":
    step.run(main)
