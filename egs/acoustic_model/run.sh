#!/usr/bin/env bash
# Train the head on Whisper's encoder that ships with the package, calibrate its fit, and measure both.
# It needs the `train` extra, eSpeak NG, 10 GB of disk, and about 80 minutes of one core.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

corpus= # the folder that holds common_voice, words, librispeech and languages; for stage 6, jsut, tatoeba and spanish
epochs=3
bfloat16=true # twice as fast on a CPU that has it, and much slower on one that does not

usage="--corpus DIR [--epochs N] [--bfloat16 false]"
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -d $corpus/common_voice && -d $corpus/languages ]] || die "give --corpus DIR, where DIR holds the corpora"
inritsu fetch > /dev/null

# teach NAME FIRST_STAGE [SETTING...]: have a recipe find the times to learn from, with these in its conf/align.conf.
teach() {
  printf -- '--%s\n' encoder=none "${@:3}" > "corpus/$1/conf/align.conf"
  "corpus/$1/run.sh" --nj "$nj" --cmd "$train_cmd" --stage "$2" --stop-stage 4
}

if stage 0 "Make a recipe for each corpus"; then
  rm -rf corpus
  mkdir corpus
  awk -F '\t' '$2 == "female" { print $1, "｜" $3 "《" $4 "》" }' "$corpus/words/words.tsv" > corpus/words.txt
  inritsu init corpus/words --audio "$corpus/words/female" --text corpus/words.txt --lang ja
  inritsu init corpus/common_voice --audio "$corpus/common_voice/clips" --text "$corpus/common_voice/validated.tsv" --lang ja
  for name in librispeech languages; do # the importer takes the place of their stages 0 and 1
    inritsu init "corpus/$name" --audio "$corpus/librispeech/audio" --text "$corpus/librispeech/text" --lang phones
    local/acoustic_model/import_shared.py --corpus "$name" "$corpus" "corpus/$name/data/train"
  done
fi

if stage 1 "Align Japanese with the small network, and the rest with Rendel's aligner"; then
  teach common_voice 0 adapt=false free-readings=false on-mismatch=keep
  teach words 0 adapt=false free-readings=false on-mismatch=keep
  teach librispeech 2
  teach languages 2 train-minutes=50 vtln=false fmllr=false mllr=false
fi

if stage 2 "Put examples through the encoder"; then
  fill=local/acoustic_model/fill_bank.py
  $train_cmd exp/log/bank_ja.log $fill --inventory ja --hours 10 exp/bank/ja corpus/common_voice corpus/words
  $train_cmd exp/log/bank_librispeech.log $fill --inventory ipa --hours 3.5 exp/bank/librispeech corpus/librispeech
  $train_cmd exp/log/bank_languages.log $fill --inventory ipa --hours 6 --kept 0.9 --mixed exp/bank/languages corpus/languages
fi

if stage 3 "Train the head"; then
  options=(--epochs "$epochs")
  ! $bfloat16 || options+=(--bfloat16)
  $train_cmd --num-threads 1 exp/log/train.log local/acoustic_model/train_head.py "${options[@]}" exp/bank exp/head
fi

if stage 4 "Calibrate the fit on the tuning speakers"; then
  mkdir -p out
  cp exp/head/head.onnx out
  calibrate=local/acoustic_model/calibrate_fit.py
  $calibrate --inventory ja --with-training --prior 0.2 "$corpus" out/head.onnx out/head_fit_ja.npz
  $calibrate --inventory ipa "$corpus" out/head.onnx out/head_fit_ipa.npz
  echo "To ship them, copy out/head* to src/inritsu/align/shipped/."
fi

if stage 6 "Measure the shipped model"; then
  local/acoustic_model/score_model.py "$corpus" exp/results
fi
