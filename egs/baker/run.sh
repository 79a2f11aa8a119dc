#!/usr/bin/env bash
# Label Mandarin sentences of the Baker corpus, and measure the tones and breaks against its makers' labels.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=zh
corpus= # the folder that holds baker/ and aishell3/

usage="--corpus DIR"
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -n $corpus || ! -f data/corpus ]] || corpus=$(< data/corpus)
[[ -f $corpus/baker/labels.txt ]] || die "give --corpus DIR, where DIR holds baker/labels.txt"

if stage 0 "Import the corpus"; then
  local/mandarin/import_baker.py "$corpus/baker" data/train data/labels.txt
  echo "$corpus" > data/corpus
fi

. steps/stages.sh

if stage 6 "Score the sentences that guided no rule"; then
  local/mandarin/score_baker.py "$corpus" out/pinyin.txt
fi
