#!/usr/bin/env python3
"""Copy a table of matrices or vectors, as Kaldi's copy-feats does: copy_table.py scp:data/train/f0.scp ark,t:-"""

import signal

from inritsu.kaldi import step
from inritsu.kaldi.specifiers import read_specified, write_specified


def main() -> None:
    parser = step.arguments(__doc__, conf=False)
    parser.add_argument("source", metavar="RSPECIFIER")
    parser.add_argument("target", metavar="WSPECIFIER")
    args = parser.parse_args()
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # so that `| head` ends it quietly
    write_specified(args.target, read_specified(args.source))


if __name__ == "__main__":
    step.run(main)
