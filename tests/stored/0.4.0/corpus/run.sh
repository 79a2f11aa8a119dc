#!/usr/bin/env bash
# Label a corpus. Written by `inritsu init`, for you to keep and edit. Settings are in conf/; see ./run.sh --help.
# local/ is for scripts of your own. steps/ and utils/ are links into the installation.
# shellcheck disable=SC2034  # steps/start.sh reads the settings below by their names
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

audio=wav
text=list.txt # empty to have the speech recognised
asr='' # a Whisper model, also for what the text does not cover; empty for the default; or none
split=false # true to cut long recordings into the sentences of their text
speakers='' # auto or a number, to tell voices apart where no folder or script names them
voice='' # recordings of voices to be named after their files, one on each line
raw_rate=0 # sampling rate of .raw files, if there are any
lang=ja # ja, en, es, zh, a code of eSpeak NG, phones or lexicon
lexicon=''
labels='' # trusted accent labels for some utterances: a file, or a folder of them
segmented='' # a folder of trusted phone times for some utterances
aligner='' # another recipe's exp/aligner, to start from
test_ids='' # the utterances that stages 7-9 evaluate on

if [[ ! -f steps/start.sh ]]; then
  echo "error: steps/ does not lead to inritsu. The installation or this recipe has moved; to mend that, run" >&2
  printf '  inritsu relink %q\n' "$PWD" >&2
  exit 1
fi
. steps/start.sh

if stage 0 "Import the corpus"; then
  if [[ $split == true ]]; then
    steps/split_recordings.sh --nj "$nj" --cmd "$train_cmd" --lang "$lang" --lexicon "$lexicon" --asr "$asr" \
      "$audio" "$text" exp/split data/train out
  else
    steps/import_corpus.sh --raw-rate "$raw_rate" --nj "$nj" --cmd "$train_cmd" --lang "$lang" --lexicon "$lexicon" \
      --asr "$asr" "$audio" "$text" data/train
  fi
fi

. steps/stages.sh
