#!/usr/bin/env bash
# Import a folder of recordings, as stage 0 of every recipe from `inritsu init` does. See import_folder.py --help.
# If TEXT is empty, or with --asr, recordings that have no transcript are recognised.
set -euo pipefail

raw_rate=0
nj=1
cmd=utils/run.py
lang=ja
lexicon=
asr=
speakers=${INRITSU_SPEAKERS:-} # as run.sh has them, even if an earlier release wrote its call of this script
voice=${INRITSU_VOICE:-}

usage="usage: $0 [--raw-rate HZ] [--nj N] [--cmd CMD] [--lang LANG] [--lexicon FILE] [--asr MODEL]
  [--speakers auto|N] [--voice FILE] AUDIO TEXT DATA"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"
audio=$1 text=$2 data=$3

options=(--raw-rate "$raw_rate")
if recognises "$text" "$asr"; then
  steps/recognise.sh --nj "$nj" --cmd "$cmd" --lang "$lang" --lexicon "$lexicon" --asr "$asr" \
    "$audio" "$text" exp/recognition recognised
  options+=(--recognised recognised exp/recognition/failed)
fi
steps/import_folder.py "${options[@]}" "$audio" "$text" "$data"
[[ -z $speakers$voice ]] || steps/find_speakers.py --speakers "$speakers" --voice "$voice" "$audio" "$data"
