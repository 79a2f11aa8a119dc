#!/usr/bin/env bash
# Train the prosody model, measure it beside the other methods, and say the test utterances again with it.
set -euo pipefail

nj=1
cmd=utils/run.py
test_ids=

usage="usage: $0 [--nj N] [--cmd CMD] [--test-ids FILE] DATA ALI LABELS DIR OUT"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 5 "$@"
data=$1 ali=$2 labels=$3 dir=$4
require 2 "$data/f0.scp"
require 4 "$ali/utterances"
read -r _ lang < "$data/language"
! steps/ask_language.py "$lang" accents || require 5 "$labels/boundary.scp"

$cmd JOB=1:1 "$dir/log/train.JOB.log" steps/prosody/train_prosody.py ${test_ids:+--test-ids "$test_ids"} "$@"
show_notes 1 "$dir/log/train"

$cmd "$dir/log/evaluate.log" steps/prosody/evaluate_prosody.py "$@"
cat "$dir/results.md"

$cmd JOB=1:"$nj" "$dir/log/resynthesize.JOB.log" steps/prosody/resynthesize_prosody.py --job "JOB/$nj" "$@"
merge_jobs "$nj" "$dir"/{resynthesized,failed_resynthesis}
require_rows "$dir/resynthesized" "$dir/failed_resynthesis"
show_notes "$nj" "$dir/log/resynthesize"
