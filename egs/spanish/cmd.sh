# shellcheck shell=bash
# How parallel jobs are run. Kaldi's run.pl, slurm.pl and queue.pl work here too.
export train_cmd="utils/run.py"
