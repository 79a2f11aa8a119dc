#!/usr/bin/env bash
# Label a corpus. Written by `inritsu init`, for you to keep and edit. Settings are in conf/; see ./run.sh --help.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

audio=wav
text=list.txt
raw_rate=0 # sampling rate of .raw files, if there are any
lang=ja # ja, es, phones or lexicon
lexicon=''
labels='' # trusted accent labels for some utterances: a file, or a folder of them
segmented='' # a folder of trusted phone times for some utterances
aligner=exp/aligner # another recipe's exp/aligner, to start from
test_ids='' # the utterances that stages 7-9 evaluate on

. steps/start.sh

if stage 0 "Import the corpus"; then
  local/import_folder.py --raw-rate "$raw_rate" "$audio" "$text" data/train
fi

. steps/stages.sh
