#!/usr/bin/env bash
# Recognise the speech in AUDIO that TEXT, which may be empty, does not cover, and add it to RECOGNISED/text.txt.
set -euo pipefail

nj=1
cmd=utils/run.py
lang=ja
lexicon=
asr=
split= # the folder in which split_recordings.sh has searched, if the recordings are long ones

usage="usage: $0 [--nj N] [--cmd CMD] [--lang LANG] [--lexicon FILE] [--asr MODEL] [--split DIR] AUDIO TEXT DIR RECOGNISED"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 4 "$@"
audio=$1 text=$2 dir=$3 recognised=$4

steps/recognise/plan_work.py --lang "$lang" --asr "$asr" ${text:+--text "$text"} ${split:+--split "$split"} \
  "$audio" "$recognised" "$dir"
for table in speech texts failed_speech failed_texts; do
  : > "$dir/$table"
done
if [[ -s $dir/wanted ]]; then
  count=$(fewest "$nj" "$(wc -l < "$dir/wanted")")
  $cmd JOB=1:"$count" "$dir/log/find_speech.JOB.log" steps/recognise/find_speech.py --job "JOB/$count" "$dir"
  merge_jobs "$count" "$dir"/{speech,failed_speech}
  [[ ! -e $dir/gpu ]] || nj=1
  $cmd JOB=1:"$nj" "$dir/log/recognise.JOB.log" \
    steps/recognise/transcribe.py --job "JOB/$nj" --lang "$lang" ${lexicon:+--lexicon "$lexicon"} "$dir"
  merge_jobs "$nj" "$dir"/{texts,failed_texts}
  show_notes 1 "$dir/log/recognise"
fi
steps/recognise/write_text.py "$dir" "$recognised"
