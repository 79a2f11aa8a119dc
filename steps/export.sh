#!/usr/bin/env bash
# Write the labels in the forms that other tools read.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA ALI LABELS DIR OUT"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 5 "$@"
data=$1 ali=$2 labels=$3 dir=$4 out=$5
require 4 "$ali/utterances"
grep -qv " ja$" "$data/language" || require 5 "$labels/boundary.scp"

$cmd JOB=1:"$nj" "$dir/log/export.JOB.log" steps/export.py --job "JOB/$nj" "$data" "$ali" "$labels" "$dir" "$out"
merge_jobs "$nj" "$dir/failed"
show_notes "$nj" "$dir/log/export"
