#!/usr/bin/env bash
# Segment TIMIT from a flat start, then measure each step of Rendel et al. with more and more segmented speech.
# This is the setting of their section 3.2, with many speakers. egs/single_speaker has those of sections 3.3 and 3.4.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=phones
corpus=             # TIMIT or a sample of it, or a folder that holds one as timit/
folds=3             # of speakers, where the corpus has no TRAIN and TEST
sizes="20 50 100 200 500" # numbers of segmented sentences to try, besides all

usage="--corpus DIR [--folds N] [--sizes 'N...']"
. steps/start.sh

if stage 0 "Import the corpus"; then
  [[ -n $corpus ]] || die "give --corpus DIR, where DIR holds TIMIT"
  corpus=$(from_caller "$corpus")
  [[ ! -d $corpus/timit ]] || corpus=$corpus/timit
  read -r -a size_list <<< "$sizes"
  local/timit/import_timit.py --folds "$folds" "$corpus" data/train data/splits --sizes "${size_list[@]}"
fi

. steps/stages.sh

if stage 6 "Train on segmented speakers, and score on the others"; then
  rm -rf exp/segmented
  for split in data/splits/*/; do
    echo "  $(basename "$split")"
    local/timit/timit_experiment.sh --nj "$nj" --cmd "$train_cmd" \
      data/train "$split" "exp/segmented/$(basename "$split")"
  done
  steps/write_ctm.py data/train exp/ali exp/ali
  local/timit/score_timit.py data/splits exp/ali/phones.ctm out/phones.ctm exp/segmented exp/results
fi
