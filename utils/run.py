#!/usr/bin/env python3
"""Run jobs on this machine, as Kaldi's run.pl does.

usage: run.py [--num-threads N] [--max-jobs-run N] [JOB=1:N] LOG COMMAND...

JOB is replaced in LOG and COMMAND. Options meant for schedulers, such as --mem, are accepted and ignored.
"""

import signal
import sys

from inritsu.kaldi import step
from inritsu.kaldi.jobs import Submission, report_failures, run_locally


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # unwind, so that the jobs are stopped too
    submission = Submission.parse(sys.argv[1:])
    report_failures(run_locally(submission), len(submission.tasks))


if __name__ == "__main__":
    step.run(main)
