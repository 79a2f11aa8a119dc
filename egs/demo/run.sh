#!/usr/bin/env bash
# Synthesize a small corpus in which some accents are unlike the dictionary's, label it, and count those recovered.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=ja

. steps/start.sh

if stage 0 "Synthesize the corpus and import it"; then
  $train_cmd JOB=1:"$nj" corpus/log/synthesize.JOB.log \
    local/demo/make_demo_corpus.py --job "JOB/$nj" sentences.txt corpus
  merge_jobs "$nj" corpus/spoken.txt
  steps/import_folder.py corpus/wav sentences.txt data/train
fi

. steps/stages.sh

if stage 6 "Compare the labels with what was synthesized"; then
  local/demo/score_demo.py sentences.txt corpus/spoken.txt out/prosody.txt exp/results
fi
