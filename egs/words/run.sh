#!/usr/bin/env bash
# Label isolated words from audio alone, and measure the labels against a dictionary's accents.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=ja
corpus=         # the folder that holds words/, with words.tsv and a folder of recordings for each speaker
speaker=male    # the acoustic model has learned from the female speaker, so only the male one measures it
transcript=kana # kana, which often misleads the text model; or ruby, for each word's kanji with its kana

usage="--corpus DIR [--speaker NAME] [--transcript kana|ruby]"
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -n $corpus || ! -f data/corpus ]] || corpus=$(< data/corpus)
[[ -f $corpus/words/words.tsv ]] || die "give --corpus DIR, where DIR holds words/words.tsv"

if stage 0 "Import the corpus"; then
  local/words/import_words.py --speaker "$speaker" --transcript "$transcript" "$corpus/words" data/train
  echo "$corpus" > data/corpus
fi

. steps/stages.sh

if stage 6 "Score against the dictionary"; then
  local/words/score_words.py data/train exp/refined exp/accent "$corpus/words/words.tsv" exp/results
fi
