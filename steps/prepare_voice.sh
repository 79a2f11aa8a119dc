#!/usr/bin/env bash
# Choose what each speaker's voice trains and is tested on, and compute the features and labels of those utterances.
set -euo pipefail

nj=1
cmd=utils/run.py
test_ids=

usage="usage: $0 [--nj N] [--cmd CMD] [--test-ids FILE] DATA ALI LABELS DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 4 "$@"
data=$1 ali=$2 labels=$3 dir=$4
require 2 "$data/f0.scp"
require 4 "$ali/utterances"
require 5 "$labels/boundary.scp"
inputs=("$data" "$ali" "$labels" "$dir")

rm -f "$dir/failed_synth"
steps/voice/plan_voices.py ${test_ids:+--test-ids "$test_ids"} "${inputs[@]}"
$cmd JOB=1:"$nj" "$dir/log/features.JOB.log" steps/voice/compute_voice_features.py --job "JOB/$nj" "${inputs[@]}"
merge_jobs "$nj" "$dir"/{feats.scp,labels,failed_features}
cp "$dir/failed_features" "$dir/failed"
require_rows "$dir/feats.scp" "$dir/failed"
steps/voice/plan_voices.py --checked ${test_ids:+--test-ids "$test_ids"} "${inputs[@]}"
