#!/usr/bin/env bash
# Train the network of Japanese phones that ships with the package. It needs the `train` extra, and 90 minutes of one core.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

corpus=                       # the folder that holds common_voice and words
held_out='speaker[012][13579]' # the speakers of Common Voice that calibrate the fit, and are measured on
first_steps=700
steps=10000
bfloat16=true # twice as fast on a CPU that has it, and much slower on one that does not

usage="--corpus DIR [--held-out PATTERN] [--first-steps N] [--steps N] [--bfloat16 false]"
last_stage=4
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -d $corpus/common_voice && -d $corpus/words ]] || die "give --corpus DIR, where DIR holds common_voice and words"
recipes=(corpus/common_voice corpus/words)
training=(--held-out "$held_out")
! $bfloat16 || training+=(--bfloat16)

# label FROM TO METHOD [OPTION...]: run these stages on each corpus, with this aligner.
label() {
  local recipe
  for recipe in "${recipes[@]}"; do
    printf -- '--%s\n' "method=$3" encoder=none adapt=false free-readings=false on-mismatch=keep > "$recipe/conf/align.conf"
    "$recipe/run.sh" --nj "$nj" --cmd "$train_cmd" --stage "$1" --stop-stage "$2" "${@:4}"
  done
}

if stage 0 "Make a recipe for each corpus"; then
  mkdir -p corpus
  awk -F '\t' '$2 == "female" { print $1, "｜" $3 "《" $4 "》" }' "$corpus/words/words.tsv" > corpus/words.txt
  [[ -d corpus/words ]] || inritsu init corpus/words --audio "$corpus/words/female" --text corpus/words.txt --lang ja
  [[ -d corpus/common_voice ]] || inritsu init corpus/common_voice --lang ja \
    --audio "$corpus/common_voice/clips" --text "$corpus/common_voice/validated.tsv"
fi

if stage 3 "Train on the times of Rendel's aligner, realign, and train on"; then
  label 0 4 rendel
  $train_cmd --num-threads 1 exp/first/log/train.log \
    local/phone_network/train_phone_network.py "${training[@]}" --steps "$first_steps" --kept 0.85 \
      exp/first "${recipes[@]}"
  label 3 4 network --aligner "$PWD/exp/first/model.onnx"
  # Rooms ring, so the boundaries of home recordings come out late. The lag was measured on TIMIT's.
  $train_cmd --num-threads 1 exp/final/log/train.log local/phone_network/train_phone_network.py "${training[@]}" \
    --steps "$steps" --kept 0.95 --lag 0.004 --start exp/first exp/final "${recipes[@]}"
fi

if stage 4 "Calibrate the fit on the held-out speakers"; then
  local/acoustic_model/calibrate_fit.py --inventory ja "$corpus" exp/final/model.onnx exp/fit/fit.npz --parts tune test
  mkdir -p out
  cp exp/final/model.onnx out/ja.onnx
  cp exp/fit/fit.npz out/fit.npz
  echo "To ship them, copy out/ja.onnx and out/fit.npz to src/inritsu/align/shipped/."
fi
