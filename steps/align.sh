#!/usr/bin/env bash
# Adapt to each speaker and align every utterance, choosing its pauses and readings from the audio.
set -euo pipefail

nj=1
cmd=utils/run.py
segmented=
model=model.npz

usage="usage: $0 [--nj N] [--cmd CMD] [--segmented FOLDER] [--model FILE] DATA ALIGNER DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"
data=$1 aligner=$2 dir=$3
require 1 "$data/analysis"
require 2 "$data"/{feats,cmvn}.scp
require 3 "$aligner/$model"

$cmd JOB=1:"$nj" "$dir/log/align.JOB.log" \
  steps/align.py --job "JOB/$nj" ${segmented:+--segmented "$segmented"} "$data" "$aligner/$model" "$dir"
merge_jobs "$nj" "$dir"/{ali.scp,utterances,misfit,verdicts,failed}
rm -rf "$data/decoded"
steps/check_transcripts.py "$data" "$dir"
require_rows "$dir/utterances" "$dir/failed"
