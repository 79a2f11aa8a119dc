#!/usr/bin/env bash
# Compare ways of writing accents by the F0 that models trained on them generate, after Takahashi et al.
set -euo pipefail

nj=1
cmd=utils/run.py
reference=
test_ids=

usage="usage: $0 [--nj N] [--cmd CMD] [--reference FILE] [--test-ids FILE] DATA ALI LABELS VOICES DIR OUT"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 6 "$@"
data=$1 ali=$2 labels=$3 voices=$4 dir=$5 out=$6
[[ -z $reference || -e $reference ]] || die "the reference labels $reference do not exist; check the path"
require 5 "$labels/boundary.scp"
require 8 "$voices/speakers"
while read -r _ voice; do
  require 8 "$voices/$voice/mono.npz"
done < "$voices/speakers"

steps/check_tones.py "$data" "$ali" "$labels" "$out"

$cmd JOB=1:"$nj" "$dir/log/prepare.JOB.log" steps/criteria/prepare_criteria.py --job "JOB/$nj" \
  ${reference:+--reference "$reference"} ${test_ids:+--test-ids "$test_ids"} "$data" "$ali" "$labels" "$voices" "$dir"
merge_jobs "$nj" "$dir"/{stats.scp,durations.scp,labellings,phrasings,failed}
require_rows "$dir/stats.scp" "$dir/failed"

$cmd JOB=1:"$nj" "$dir/log/compare.JOB.log" steps/criteria/compare_criteria.py --job "JOB/$nj" "$voices" "$dir"
merge_jobs "$nj" "$dir/outcomes"
steps/criteria/report_criteria.py "$voices" "$dir" "$out"
