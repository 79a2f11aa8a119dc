#!/usr/bin/env bash
# Compute cepstra, and each speaker's statistics for normalising them.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 1 "$@"
data=$1
require 0 "$data/wav.scp"

if [[ -f $data/feats.scp && ! -f $data/failed_mfcc ]]; then # they are not ours
  mkdir -p "$data/.backup"
  backup=$(mktemp -d "$data/.backup/features.XXXX")
  cp "$data"/*.scp "$backup"
  echo "note: the aligner needs features of its own; the old $data/feats.scp is now in $backup"
fi

rm -rf "$data/decoded"
$cmd JOB=1:"$nj" "$data/log/compute_mfcc.JOB.log" steps/compute_mfcc.py --job "JOB/$nj" "$data"
merge_jobs "$nj" "$data"/{feats.scp,failed_mfcc}
require_rows "$data/feats.scp" "$data/failed_mfcc"
[[ -f $data/utt2dur ]] || merge_jobs "$nj" "$data/utt2dur" # a data directory from elsewhere may lack it
$cmd "$data/log/compute_cmvn.log" steps/compute_cmvn.py "$data"
