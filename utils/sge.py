#!/usr/bin/env python3
"""Run jobs as an array on Grid Engine, as Kaldi's queue.pl does.

usage: sge.py [--config conf/sge.conf] [--mem 2G] [--num-threads N] [--max-jobs-run N] [JOB=1:N] LOG COMMAND...
"""

from functools import partial

from inritsu.kaldi import jobs, schedulers

if __name__ == "__main__":
    jobs.main(__doc__, partial(schedulers.run_on, schedulers.SGE))
