#!/usr/bin/env bash
# Cross-validate the HMM voice and the labelling criteria on JSUT, with jsut-label as the reference.
# Only BASIC5000 0001-0100 are used, since the shipped accent models have seen the labels of the others.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=ja
last_stage=9
corpus= # the folder that holds jsut_ver1.1 and jsut-label

usage="--corpus DIR"
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -n $corpus || ! -f data/corpus ]] || corpus=$(< data/corpus)
basic=$corpus/jsut_ver1.1/basic5000
reference=$corpus/jsut-label/e2e_symbol/phoneme.yaml
[[ -d $basic && -f $reference ]] || die "give --corpus DIR, where DIR holds jsut_ver1.1 and jsut-label"

if stage 0 "Import the corpus"; then
  mkdir -p corpus/jsut
  find -L "$basic/wav" \( -name 'BASIC5000_00??.*' -o -name 'BASIC5000_0100.*' \) -exec ln -sf {} corpus/jsut \;
  grep -E 'BASIC5000_(00..|0100):' "$basic/transcript_utf8.txt" > corpus/text
  steps/import_folder.py corpus/jsut corpus/text data/train
  echo "$corpus" > data/corpus
fi

. steps/stages.sh

if stage 9 "Cross-validate whole voices on the reference's labels"; then
  steps/label_accents.sh --nj "$nj" --cmd "$train_cmd" --labels "$reference" data/train exp/refined exp/reference/accent
  steps/prepare_voice.sh --nj "$nj" --cmd "$train_cmd" data/train exp/refined exp/reference/accent exp/reference/voice
  local/voice/cross_validate_voice.sh --nj "$nj" --cmd "$train_cmd" data/train exp/reference/voice exp/results
fi
