#!/usr/bin/env bash
# Cut long recordings into a clip for each sentence of their text, and import the clips.
# If TEXT is empty, or with --asr, speech that has no text is recognised, and becomes clips too.
set -euo pipefail

nj=1
cmd=utils/run.py
lang=ja
lexicon=
asr=
speakers=${INRITSU_SPEAKERS:-} # as run.sh has them, even if an earlier release wrote its call of this script
voice=${INRITSU_VOICE:-}

usage="usage: $0 [--nj N] [--cmd CMD] [--lang LANG] [--lexicon FILE] [--asr MODEL]
  [--speakers auto|N] [--voice FILE] AUDIO TEXT DIR DATA OUT"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 5 "$@"
audio=$1 text=$2 dir=$3 data=$4 out=$5

steps/split/pair_scripts.py ${text:+--text "$text"} "$audio" "$dir"
steps/fetch_encoder.py "$lang"
: > "$dir/found"
: > "$dir/failed"
if [[ -n $text ]]; then
  count=$(fewest "$nj" "$(wc -l < "$dir/recordings")")
  $cmd JOB=1:"$count" "$dir/log/find_lines.JOB.log" \
    steps/split/find_lines.py --job "JOB/$count" --lang "$lang" ${lexicon:+--lexicon "$lexicon"} "$dir"
  merge_jobs "$count" "$dir"/{found,failed}
fi

recognised=
if recognises "$text" "$asr"; then
  recognised=recognised
  steps/recognise.sh --nj "$nj" --cmd "$cmd" --lang "$lang" --lexicon "$lexicon" --asr "$asr" --split "$dir" \
    "$audio" "$text" "$dir/recognition" "$recognised"
fi

steps/split/plan_clips.py ${recognised:+--recognised "$recognised"} "$audio" "$dir" "$out"
count=$(fewest "$nj" $(($(wc -l < "$dir/plan") / 50 + 1)))
$cmd JOB=1:"$count" "$dir/log/cut_clips.JOB.log" \
  steps/split/cut_clips.py --job "JOB/$count" --lang "$lang" ${lexicon:+--lexicon "$lexicon"} "$dir" "$out"
merge_jobs "$count" "$dir"/{clips,failed_clips}
show_notes "$count" "$dir/log/cut_clips"
if [[ -n $speakers$voice ]]; then
  steps/split/cut_at_turns.py --lang "$lang" ${lexicon:+--lexicon "$lexicon"} --speakers "$speakers" "$audio" "$dir" "$out"
fi
steps/split/import_clips.py --lang "$lang" ${recognised:+--unrecognised "$dir/recognition/failed"} "$dir" "$data" "$out"
[[ -z $speakers$voice ]] || steps/find_speakers.py --speakers "$speakers" --voice "$voice" "$audio" "$data"
