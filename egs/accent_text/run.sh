#!/usr/bin/env bash
# Train the accent models that ship with the package, from the text of jsut-label. It needs no audio.
# The networks are trained with PyTorch, which the package's `train` extra installs.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

corpus= # the folder that holds jsut-label
networks=3

usage="--corpus DIR [--networks N]"
. steps/start.sh
labelled=$(from_caller "$corpus")/jsut-label
[[ -d $labelled ]] || die "give --corpus DIR, where DIR holds jsut-label"
python3 -c 'import torch' 2> /dev/null || die "training the networks needs PyTorch; in the checkout, run .venv/bin/pip install -e '.[train]'"

# train LAST DIR: on the sentences from 0101 to LAST. Job 1 is the linear model, and the others are the networks.
train() {
  $train_cmd JOB=1:$((networks + 1)) "$2/log/train.JOB.log" \
    local/accent_text/train_text_member.py --job "JOB/$((networks + 1))" --last "$1" data/train/labelled "$2"
}

if stage 1 "Analyse the text, and match it to the labels"; then
  $train_cmd JOB=1:"$nj" data/train/log/analyse.JOB.log \
    local/accent_text/analyse_jsut_label.py --job "JOB/$nj" "$labelled" data/train
  merge_jobs "$nj" data/train/{analysis,labelled,failed_import}
fi

if stage 5 "Train without 4001-4500, and measure on them"; then
  train 4000 exp/held_out
  local/accent_text/pack_text_models.py --members $((networks + 1)) --last 4000 \
    data/train/labelled exp/held_out exp/held_out
  local/accent_text/score_text_model.py data/train/analysis "$labelled" exp/held_out/text_model.npz exp/results
fi

if stage 6 "Train on all, for shipping"; then
  train 4500 exp/all
  local/accent_text/pack_text_models.py --members $((networks + 1)) --last 4500 data/train/labelled exp/all out
  local/accent_text/train_phonotactics.py "$labelled" out
  echo "To ship them, copy out/*.npz to src/inritsu/accent/shipped/."
fi
