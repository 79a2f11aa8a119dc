#!/usr/bin/env bash
# Rebuild the Mandarin dictionary, polyphone model and tone network that ship with the package.
# Each is built with the shipped copies of those before it, so ship a changed one before you go on to the next stage.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

corpus= # the folder that holds aishell3/, mandarin_words/ and languages/

usage="--corpus DIR"
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -f $corpus/aishell3/spoken.tsv ]] || die "give --corpus DIR, where DIR holds aishell3/spoken.tsv"

if stage 1 "Pack CC-CEDICT"; then
  local/mandarin/pack_cedict.py out
fi

if stage 2 "Train the polyphone model"; then
  local/mandarin/train_polyphones.py "$corpus/aishell3/spoken.tsv" out
  echo "To ship them, copy out/dictionary.npz and out/polyphones.npz to src/inritsu/text/zh/shipped/."
fi

if stage 4 "Align the recordings"; then
  local/mandarin/align_recordings.py "$corpus" exp/aligned.npz
fi

if stage 5 "Train the tone network"; then
  local/mandarin/train_tones.py exp/aligned.npz out
  echo "To ship it, copy out/tones.npz to src/inritsu/tones/shipped/."
fi
