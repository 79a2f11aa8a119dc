#!/usr/bin/env python3
"""Stop, naming the commonest cause, if the table FAILED holds most of a step's utterances and DONE the rest."""

from inritsu.kaldi import step
from inritsu.kaldi.tables import Table, read_table
from inritsu.stages.failures import max_left_out, require_most


def main() -> None:
    args = step.arguments(__doc__, "done", "failed", conf=False).parse_args()
    require_most(len(Table(args.done, str)), read_table(args.failed).values(), max_left_out())


if __name__ == "__main__":
    step.run(main)
