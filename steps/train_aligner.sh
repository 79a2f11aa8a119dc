#!/usr/bin/env bash
# Train the aligner. It is one job with threads, on a sample of the corpus, so its cost does not grow with that.
set -euo pipefail

nj=1
cmd=utils/run.py
segmented=
aligner=

usage="usage: $0 [--nj N] [--cmd CMD] [--segmented FOLDER] [--aligner DIR] DATA DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 2 "$@"
data=$1 dir=$2
require 1 "$data/analysis"
require 2 "$data"/{feats,cmvn}.scp

read -r _ lang < "$data/language"
steps/fetch_encoder.py "$lang"

# The threads are its own, so BLAS must not start more.
threads=$((nj < 2 ? nj : 2))
$cmd --num-threads "$threads" "$dir/log/train.log" \
  env OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 steps/train_aligner.py --threads "$threads" \
  ${segmented:+--segmented "$segmented"} ${aligner:+--aligner "$aligner"} "$data" "$dir"
