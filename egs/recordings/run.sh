#!/usr/bin/env bash
# Train the head that hears damage and the network of speakers, which ship with the package, and measure the shipped ones.
# It needs the `train` extra, 3 GB of disk, and about 25 minutes of one core.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

corpus=       # the folder that holds common_voice, languages, librispeech, words, mandarin_words and disturbances
bfloat16=true # faster on a CPU that has it, and much slower on one that does not
peer=false    # true to run DNSMOS too, which needs `pip install speechmos librosa`

usage="--corpus DIR [--bfloat16 false] [--peer true]"
last_stage=3
. steps/start.sh
corpus=$(from_caller "$corpus")
[[ -d $corpus/languages && -d $corpus/disturbances ]] || die "give --corpus DIR, where DIR holds the corpora"
training=() scoring=()
! $bfloat16 || training+=(--bfloat16)
! $peer || scoring+=(--peer)
mkdir -p out

if stage 1 "Simulate damage, and train the head"; then
  dir=exp/damage
  rm -rf $dir/examples
  $train_cmd $dir/log/simulate.log local/recordings/simulate_damage.py --minutes 180 "$corpus" $dir/examples
  $train_cmd $dir/log/train.log local/recordings/train_damage_head.py "${training[@]}" $dir/examples $dir/first.npz
  $train_cmd $dir/log/simulate_more.log local/recordings/simulate_damage.py --seed 1 --minutes 110 "$corpus" $dir/examples
  $train_cmd $dir/log/train_on.log \
    local/recordings/train_damage_head.py "${training[@]}" --start $dir/first.npz $dir/examples out/head.npz
  echo "To ship it, copy out/head.npz to src/inritsu/quality/shipped/."
fi

if stage 2 "Train the network of speakers"; then
  $train_cmd exp/speakers/log/train.log \
    local/recordings/train_speaker_network.py "${training[@]}" "$corpus" exp/speakers/first.npz
  $train_cmd exp/speakers/log/harden.log \
    local/recordings/harden_speaker_network.py "$corpus" exp/speakers/first.npz out/network.npz
  echo "To ship it, copy out/network.npz to src/inritsu/speakers/shipped/."
fi

if stage 3 "Measure the shipped models; this also needs jsut, tatoeba, spanish, baker, timit and meetings"; then
  local/recordings/score_damage.py "${scoring[@]}" "$corpus" | tee out/damage.md
  local/recordings/score_speakers.py "$corpus" | tee out/speakers.md
  local/recordings/score_repeats.py "$corpus" | tee out/repeats.md
fi
