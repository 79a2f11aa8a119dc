#!/usr/bin/env python3
"""Copy some utterances of the Kaldi data directory DATA to the new one SUBSET."""

from pathlib import Path

from inritsu.errors import InputError
from inritsu.kaldi import data_tools, step
from inritsu.storage.encodings import read_lines


def main() -> None:
    parser = step.arguments(__doc__, "data", "subset", conf=False)
    which = parser.add_mutually_exclusive_group(required=True)
    which.add_argument("--count", type=int, metavar="N", help="this many, spread evenly")
    which.add_argument("--utt-list", type=Path, metavar="FILE", help="the utterances that start its lines")
    which.add_argument("--spk-list", type=Path, metavar="FILE", help="all utterances of these speakers")
    args = parser.parse_args()
    tables = data_tools.read_valid(args.data)
    speakers = tables["utt2spk"]
    if args.count is not None:
        if not 0 < args.count <= len(speakers):
            raise InputError(f"--count is {args.count}, but must be from 1 to the {len(speakers)} utterances there are")
        ordered = sorted(speakers)
        keys = [ordered[i * len(ordered) // args.count] for i in range(args.count)]
    else:
        listing = args.utt_list or args.spk_list
        names = {line.split()[0] for _, line in read_lines(listing)}
        if unknown := sorted(names - set(speakers if args.utt_list else speakers.values())):
            raise InputError(f"{listing} names {' '.join(unknown[:10])}, which {args.data} lacks; remove them")
        keys = [key for key in speakers if (key if args.utt_list else speakers[key]) in names]
    data_tools.write_subset(args.subset, tables, keys)


if __name__ == "__main__":
    step.run(main)
