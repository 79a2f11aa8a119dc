#!/usr/bin/env bash
# Speak and score the test utterances with the voices in DIR, and export those voices.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA DIR OUT"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"
data=$1 dir=$2 out=$3
require 8 "$dir/speakers"

voices=()
while read -r _ voice; do
  voices+=("$dir/$voice")
  require 8 "$dir/$voice/final.npz"
done < "$dir/speakers"
$cmd JOB=1:"$nj" "$dir/log/synthesize.JOB.log" \
  steps/voice/synthesize.py --job "JOB/$nj" --out "$out" "$data" "$dir" "$dir" "${voices[@]}"
merge_jobs "$nj" "$dir"/{scores,failed_synth}
[[ ! -s $dir/failed_synth ]] || require_rows "$dir/scores" "$dir/failed_synth"
show_notes "$nj" "$dir/log/synthesize"
steps/voice/export_voice.py "$data" "$dir" "$out"
