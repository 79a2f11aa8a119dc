#!/usr/bin/env bash
# Takahashi et al.'s learning curves at the paper's size, on synthetic speech: 450 + 53 sentences of jsut-label,
# spoken from their labels by Open JTalk's Mei voice. It needs no recordings.
# shellcheck disable=SC2034  # steps/start.sh reads the settings below by their names
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

lang=ja
last_stage=9
corpus= # the folder that holds jsut-label
labels=corpus/labels.txt
test_ids=corpus/test_ids

usage="--corpus DIR"
. steps/start.sh

if stage 0 "Synthesize the corpus and import it"; then
  labelled=$(from_caller "$corpus")/jsut-label
  [[ -d $labelled ]] || die "give --corpus DIR, where DIR holds jsut-label"
  $train_cmd JOB=1:"$nj" corpus/log/synthesize.JOB.log \
    local/voice_synthetic/synthesize_jsut_label.py --job "JOB/$nj" "$labelled" corpus
  merge_jobs "$nj" corpus/{text,labels.txt,failed}
  [[ ! -s corpus/failed ]] || die "not every sentence could be spoken; see corpus/failed"
  steps/import_folder.py corpus/mei corpus/text data/train
fi

. steps/stages.sh
