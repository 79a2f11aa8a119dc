#!/usr/bin/env python3
"""Run jobs on this machine, as Kaldi's run.pl does.

usage: run.py [--num-threads N] [--max-jobs-run N] [JOB=1:N] LOG COMMAND...

JOB is replaced in LOG and COMMAND. Options meant for schedulers, such as --mem, are accepted and ignored.
"""

from inritsu.kaldi import jobs

if __name__ == "__main__":
    jobs.main(__doc__, jobs.run_locally)
