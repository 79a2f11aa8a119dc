#!/usr/bin/env bash
# Cut long recordings into a clip for each sentence of their text, and import the clips.
set -euo pipefail

nj=1
cmd=utils/run.py
lang=ja
lexicon=

usage="usage: $0 [--nj N] [--cmd CMD] [--lang LANG] [--lexicon FILE] AUDIO TEXT DIR DATA OUT"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 5 "$@"
audio=$1 text=$2 dir=$3 data=$4 out=$5

steps/split/pair_scripts.py "$audio" "$text" "$dir"
steps/fetch_encoder.py "$lang"
recordings=$(wc -l < "$dir/recordings")
nj=$((recordings < nj ? recordings : nj))

$cmd JOB=1:"$nj" "$dir/log/find_lines.JOB.log" \
  steps/split/find_lines.py --job "JOB/$nj" --lang "$lang" ${lexicon:+--lexicon "$lexicon"} "$dir"
merge_jobs "$nj" "$dir"/{found,failed}
$cmd JOB=1:"$nj" "$dir/log/cut_clips.JOB.log" steps/split/cut_clips.py --job "JOB/$nj" "$dir" "$out"
merge_jobs "$nj" "$dir/failed_clips"
show_notes "$nj" "$dir/log/cut_clips"
steps/split/import_clips.py --lang "$lang" "$dir" "$data" "$out"
