#!/usr/bin/env bash
# Measure languages other than Japanese on speakers that the shipped model never heard: times, long takes and prosody.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

last_stage=7
corpus= # the folder that holds timit, librispeech, languages and spanish
tuned_on='dr1-|dr2-marc0|dr3-falk0' # the TIMIT speakers that the trimming of edges was chosen on

usage="--corpus DIR"
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -d $corpus/timit && -d $corpus/languages ]] || die "give --corpus DIR, where DIR holds the corpora"

if stage 4 "Label each TIMIT sentence alone, from its text"; then
  local/languages/score_timit_text.py --speakers "(?!$tuned_on).*" "$corpus/timit" exp/timit
fi

if stage 6 "Join clips into long takes, and split them"; then
  local/languages/score_takes.py "$corpus" exp/takes --takes zh et id en es
fi

if stage 7 "Split the Spanish reader's one take, and model its prosody"; then
  local/languages/score_takes.py "$corpus" exp/spanish --takes reader
  exp/spanish/reader/recipe/run.sh --nj "$nj" --cmd "$train_cmd" --stage 1 --stop-stage 7
fi
