#!/usr/bin/env bash
# Train the accent models that ship with the package, from the text of jsut-label and ROHAN. It needs no audio.
# It needs the package's `train` extra for PyTorch, and `pip install unidic-lite==1.0.8`.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

corpus= # the folder that holds jsut-label
rohan=  # the folder that holds rohan4600_memo.txt; by default, rohan beside --corpus
networks=3

usage="--corpus DIR [--rohan DIR] [--networks N]"
. steps/start.sh
labelled=$(from_caller "$corpus")/jsut-label
rohan=$(from_caller "${rohan:-$corpus/../rohan}")
[[ -d $labelled ]] || die "give --corpus DIR, where DIR holds jsut-label"
[[ -f $rohan/rohan4600_memo.txt ]] || die "give --rohan DIR, where DIR holds rohan4600_memo.txt"
python3 -c 'import torch' 2> /dev/null || die "training the networks needs PyTorch; in the checkout, run .venv/bin/pip install -e '.[train]'"

# train DIR OUT [--hold-out]: job 1 is the linear model, and the others are the networks.
train() {
  $train_cmd JOB=1:$((networks + 1)) "$1/log/train.JOB.log" local/accent_text/train_text_member.py \
    --job "JOB/$((networks + 1))" "${@:3}" data/train/labelled data/rohan/labelled "$1"
  local/accent_text/pack_text_models.py --members $((networks + 1)) "${@:3}" data/train/labelled "$1" "$2"
}

if stage 1 "Analyse the text, and match it to the labels"; then
  $train_cmd JOB=1:"$nj" data/train/log/analyse.JOB.log \
    local/accent_text/analyse_jsut_label.py --job "JOB/$nj" "$labelled" data/train
  merge_jobs "$nj" data/train/{analysis,labelled,failed_import}
  $train_cmd JOB=1:"$nj" data/rohan/log/analyse.JOB.log \
    local/accent_text/analyse_rohan.py --job "JOB/$nj" "$rohan" data/rohan
  merge_jobs "$nj" data/rohan/{labelled,failed_import}
fi

if stage 4 "Pack UniDic's accents. Training reads the shipped copy"; then
  unidic=$(python3 -c 'import unidic_lite; print(unidic_lite.DICDIR)' 2> /dev/null) ||
    die "this stage needs UniDic; in the checkout, run .venv/bin/pip install unidic-lite==1.0.8"
  local/accent_text/pack_unidic.py "$unidic/sys.dic" out
fi

if stage 5 "Train without 4001-4500 and every eighth sentence, and measure on those"; then
  train exp/held_out exp/held_out --hold-out
  local/accent_text/score_text_model.py data/train "$labelled" exp/held_out/text_model.npz exp/results
fi

if stage 6 "Train on all, for shipping"; then
  train exp/all out
  local/accent_text/train_phonotactics.py "$labelled" out
  local/accent_text/count_readings.py data/train out
  echo "To ship them, copy out/*.npz to src/inritsu/accent/shipped/, and out/*.tsv to src/inritsu/text/ja/shipped/."
fi
