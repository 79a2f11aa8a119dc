#!/usr/bin/env bash
# Align a Spanish speaker's recordings, and learn their prosody after López-Gonzalo and Rodríguez-García.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=es
last_stage=7
corpus= # the folder that holds wav/ and record_log.txt, whose lines are path|text

usage="--corpus DIR"
. steps/start.sh

if stage 0 "Import the corpus"; then
  corpus=$(from_caller "$corpus")
  [[ -f $corpus/record_log.txt ]] || die "give --corpus DIR, where DIR holds wav/ and record_log.txt"
  steps/import_folder.py "$corpus/wav" "$corpus/record_log.txt" data/train
fi

. steps/stages.sh
