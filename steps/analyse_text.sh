#!/usr/bin/env bash
# Find the words, readings and morae or syllables of every transcript.
set -euo pipefail

nj=1
cmd=utils/run.py
lang=ja
lexicon=
labels=

usage="usage: $0 [--nj N] [--cmd CMD] [--lang LANG] [--lexicon FILE] [--labels FILE] DATA"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 1 "$@"
data=$1
require 0 "$data/text" "$data/utt2spk"
[[ -z $labels ]] || steps/ask_language.py "$lang" accents ||
  die "--labels holds Japanese accents, but the language is $lang; remove it"

echo "language $lang" > "$data/language"
steps/find_labels.py --quiet ${labels:+--labels "$labels"} "$data" "$data"
$cmd JOB=1:"$nj" "$data/log/analyse_text.JOB.log" \
  steps/analyse_text.py --job "JOB/$nj" ${lexicon:+--lexicon "$lexicon"} "$data"
merge_jobs "$nj" "$data"/{analysis,unknown_words,failed_text}
require_rows "$data/analysis" "$data/failed_text"
