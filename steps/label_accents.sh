#!/usr/bin/env bash
# Learn each speaker's accents, then label every utterance.
set -euo pipefail

nj=1
cmd=utils/run.py
labels=

usage="usage: $0 [--nj N] [--cmd CMD] [--labels FILE] DATA ALI DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"
data=$1 ali=$2 dir=$3
require 2 "$data"/{feats,cmvn,f0}.scp
require 4 "$ali/utterances"
inputs=("$data" "$ali" "$dir")

steps/find_labels.py ${labels:+--labels "$labels"} "$data" "$dir"
$cmd "$dir/log/train.log" steps/train_accent.py "${inputs[@]}"
speakers=$(wc -l < "$data/spk2utt")
if ((speakers > 1)); then
  speaker_jobs=$((speakers < nj ? speakers : nj))
  $cmd JOB=1:"$speaker_jobs" "$dir/log/adapt.JOB.log" steps/train_accent.py --job "JOB/$speaker_jobs" "${inputs[@]}"
  $cmd "$dir/log/merge_words.log" steps/merge_accent_words.py "${inputs[@]}"
fi

$cmd JOB=1:"$nj" "$dir/log/label.JOB.log" steps/label_accents.py --job "JOB/$nj" "${inputs[@]}"
merge_jobs "$nj" "$dir"/{boundary.scp,accent.scp,question.scp,confidence.scp,failed}
require_rows "$dir/boundary.scp" "$dir/failed"
