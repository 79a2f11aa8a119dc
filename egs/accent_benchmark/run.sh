#!/usr/bin/env bash
# Measure the accent labeller on Japanese sentences that have no labels, by misleading it where the text is sure.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=ja
audio=        # a folder of recordings, as for `inritsu init`
text=         # their transcripts
speakers='.*' # a regular expression for those to measure on

usage="--audio FOLDER --text FILE [--speakers REGEX]"
. steps/start.sh

if stage 0 "Import the corpus"; then
  [[ -d $audio && -e $text ]] || die "give --audio FOLDER and --text FILE"
  steps/import_corpus.sh "$audio" "$text" data/all
  awk -v wanted="^($speakers)\$" '$1 ~ wanted { print $1 }' data/all/spk2utt > data/speakers
  [[ -s data/speakers ]] || die "no speaker matches --speakers $speakers; data/all/spk2utt has their names"
  utils/subset_data_dir.py --spk-list data/speakers data/all data/train
fi

. steps/stages.sh

if stage 6 "Count the wrong priors that are overcome, and the hidden words that are learned"; then
  local/accent_benchmark/score_wrong_priors.py data/train exp/ali exp/refined contests.tsv exp/results/accents
  local/accent_benchmark/score_hidden_words.py data/train exp/refined exp/results/words
fi
