#!/usr/bin/env bash
# Train the acoustic accent models that ship. It needs the `train` extra, and ten minutes of one core.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

corpus=                              # the folder that holds common_voice, words and jsut/jsut-label
held_out='speaker(17|20|23|26|29|30)' # the speakers of Common Voice that are measured on
steps=2500
bfloat16=true # faster on a CPU that has it, and much slower on one that does not

usage="--corpus DIR [--held-out REGEX] [--steps N] [--bfloat16 false]"
last_stage=5
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -d $corpus/common_voice && -d $corpus/words && -d $corpus/jsut/jsut-label ]] ||
  die "give --corpus DIR, where DIR holds common_voice, words and jsut/jsut-label"
training=(--held-out "$held_out" --steps "$steps")
! $bfloat16 || training+=(--bfloat16)

if stage 0 "Make a recipe for each corpus"; then
  mkdir -p corpus
  awk -F '\t' '$2 == "female" { print $1, "｜" $3 "《" $4 "》" }' "$corpus/words/words.tsv" > corpus/words.txt
  [[ -d corpus/words ]] || inritsu init corpus/words --audio "$corpus/words/female" --text corpus/words.txt --lang ja
  [[ -d corpus/common_voice ]] || inritsu init corpus/common_voice --lang ja \
    --audio "$corpus/common_voice/clips" --text "$corpus/common_voice/validated.tsv"
fi

if stage 3 "Track F0 and align"; then
  for recipe in corpus/common_voice corpus/words; do
    echo --tracker=rapt > "$recipe/conf/pitch.conf" # training adds the default tracker's F0, so the model knows both
    "$recipe/run.sh" --nj "$nj" --cmd "$train_cmd" --stop-stage 4
  done
fi

if stage 5 "Train, and measure on the held-out speakers"; then
  $train_cmd --num-threads 1 exp/acoustic/log/train.log local/accent_acoustic/train_acoustic_model.py "${training[@]}" \
    corpus/common_voice corpus/words "$corpus/words/words.tsv" "$corpus/jsut/jsut-label" exp/acoustic
  cat exp/acoustic/results.md
  $train_cmd exp/acoustic/log/speaker_model.log \
    local/accent_acoustic/train_speaker_model.py --held-out "$held_out" corpus/common_voice exp/acoustic
  mkdir -p out
  cp exp/acoustic/{acoustic_model.onnx,speaker_model.npz} out/
  echo "To ship them, copy out/acoustic_model.onnx and out/speaker_model.npz to src/inritsu/accent/shipped/."
fi
