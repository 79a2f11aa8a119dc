#!/usr/bin/env bash
# Put an aligner into DIR. Rendel's is trained by one job on a sample, so its cost does not grow with the corpus.
set -euo pipefail

nj=1
cmd=utils/run.py
segmented=
aligner=

usage="usage: $0 [--nj N] [--cmd CMD] [--segmented FOLDER] [--aligner DIR] DATA DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 2 "$@"

run_part train_aligner --place data="$1" --place aligner="$2" segmented="$segmented" aligner="$aligner"
