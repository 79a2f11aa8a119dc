#!/usr/bin/env bash
# Move each boundary to where it most likely is, to the millisecond.
set -euo pipefail

nj=1
cmd=utils/run.py
segmented=
conf=conf

usage="usage: $0 [--nj N] [--cmd CMD] [--segmented FOLDER] [--conf DIR] DATA ALIGNER ALI DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 4 "$@"
data=$1 aligner=$2 ali=$3 dir=$4
require 3 "$aligner/model.npz" "$ali/utterances"
inputs=(--conf "$conf" ${segmented:+--segmented "$segmented"} "$data" "$aligner" "$ali" "$dir")

rm -f "$dir/refiner.npz"
[[ -z $segmented ]] || $cmd "$dir/log/train.log" steps/train_refiner.py "${inputs[@]}"
$cmd JOB=1:"$nj" "$dir/log/refine.JOB.log" steps/refine.py --job "JOB/$nj" "${inputs[@]}"
merge_jobs "$nj" "$dir"/{utterances,failed}
require_rows "$dir/utterances" "$dir/failed"
show_notes "$nj" "$dir/log/refine"
