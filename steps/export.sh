#!/usr/bin/env bash
# Write the labels in the forms that other tools read, and the review page.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA ALI TIMES LABELS DIR OUT"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 6 "$@"
data=$1 ali=$2 times=$3 labels=$4 dir=$5 out=$6
require 4 "$times/utterances"
lists=("$dir"/{labels.jsonl,durations.txt,esd.list})
read -r _ lang < "$data/language"
if steps/ask_language.py "$lang" accents; then
  require 5 "$labels/boundary.scp"
fi
for name in $(steps/ask_language.py "$lang" lists); do
  lists+=("$dir/$name")
done

$cmd JOB=1:"$nj" "$dir/log/export.JOB.log" \
  steps/export.py --job "JOB/$nj" --ali "$ali" "$data" "$times" "$labels" "$dir" "$out"
merge_jobs "$nj" "$dir/failed" "${lists[@]}"
require_rows "${lists[0]}" "$dir/failed"
steps/publish.py "$out" "${lists[@]}"
show_notes "$nj" "$dir/log/export"
[[ ! -e $out/segments && ! -e $data/segments ]] || steps/write_subtitles.py "$data" "$times" "$out"

$cmd JOB=1:1 "$dir/log/review.JOB.log" steps/write_review.py "$data" "$ali" "$times" "$labels" "$out"
show_notes 1 "$dir/log/review"
