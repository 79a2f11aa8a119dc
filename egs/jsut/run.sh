#!/usr/bin/env bash
# Label JSUT's BASIC5000 from audio alone, and measure every method against jsut-label.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=ja
corpus=   # the folder that holds jsut_ver1.1 and jsut-label
folds=10  # of the cross-validation
octaves=0 # move the voice by this much with WORLD first, to stand in for a lower or higher speaker

usage="--corpus DIR [--folds N] [--octaves X]"
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -n $corpus || ! -f data/corpus ]] || corpus=$(< data/corpus)
[[ -d $corpus/jsut-label ]] || die "give --corpus DIR, where DIR holds jsut_ver1.1 and jsut-label"

if stage 0 "Import the corpus"; then
  local/jsut/import_jsut.py "$corpus" data/train
  echo "$corpus" > data/corpus
  if [[ $octaves != 0 ]]; then
    $train_cmd JOB=1:"$nj" corpus/log/shift.JOB.log \
      local/jsut/shift_pitch.py --job "JOB/$nj" --octaves="$octaves" data/train corpus
    merge_jobs "$nj" corpus/wav.scp
    mv corpus/wav.scp data/train/wav.scp
  fi
fi

. steps/stages.sh

if stage 6 "Cross-validate, and score against jsut-label"; then
  $train_cmd JOB=1:"$nj" exp/results/log/cross_validate.JOB.log \
    local/jsut/cross_validate_accents.py --job "JOB/$nj" --folds "$folds" \
    data/train exp/refined "$corpus/jsut-label" exp/results
  merge_jobs "$nj" exp/results/hypotheses
  local/jsut/score_jsut.py data/train exp/refined exp/accent "$corpus/jsut-label" exp/results
fi

if stage 7 "Score the pause models on the text of jsut-label"; then
  $train_cmd exp/prosody/log/score_pauses.log \
    local/jsut/score_jsut_pauses.py data/train exp/refined exp/accent "$corpus/jsut-label" exp/prosody out
  cat exp/prosody/pauses/results.md
fi
