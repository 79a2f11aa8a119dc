# shellcheck shell=bash
# How parallel jobs are run. For a cluster, write "utils/slurm.py --mem 2G" or "utils/sge.py --mem 2G".
# Kaldi's run.pl, slurm.pl and queue.pl work here too.
export train_cmd="utils/run.py"
