#!/usr/bin/env bash
# Give each suspect transcript in ALI the recogniser's wording as a suggestion, if that fits and there is a recogniser.
set -euo pipefail

nj=1
cmd=utils/run.py
lexicon=
asr=

usage="usage: $0 [--nj N] [--cmd CMD] [--lexicon FILE] [--asr MODEL] DATA ALI DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"
data=$1 ali=$2 dir=$3
[[ ${asr:-${INRITSU_ASR:-}} != none ]] || exit 0

steps/recognise/list_suspects.py --asr "$asr" "$data" "$ali" "$dir"
[[ -s $dir/suspects ]] || exit 0
[[ ! -e $dir/gpu ]] || nj=1
nj=$(fewest "$nj" "$(wc -l < "$dir/suspects")")
$cmd JOB=1:"$nj" "$dir/log/suggest_wording.JOB.log" \
  steps/recognise/suggest_wording.py --job "JOB/$nj" ${lexicon:+--lexicon "$lexicon"} "$data" "$dir"
merge_jobs "$nj" "$dir/suggestions"
steps/recognise/add_suggestions.py "$dir" "$ali"
