#!/usr/bin/env bash
# Find each speaker's range, then track F0 within it.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 1 "$@"
data=$1
require 2 "$data/feats.scp"

speakers=$(wc -l < "$data/spk2utt")
speaker_jobs=$((speakers < nj ? speakers : nj))
$cmd JOB=1:"$speaker_jobs" "$data/log/find_f0_range.JOB.log" steps/find_f0_range.py --job "JOB/$speaker_jobs" "$data"
merge_jobs "$speaker_jobs" "$data/spk2f0"

$cmd JOB=1:"$nj" "$data/log/compute_f0.JOB.log" steps/compute_f0.py --job "JOB/$nj" "$data"
merge_jobs "$nj" "$data"/{f0.scp,failed_f0}
require_rows "$data/f0.scp" "$data/failed_f0"
