#!/usr/bin/env bash
# Calibrate the fit of recognised text, and measure recognition on speakers that neither that nor the model has heard.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

corpus= # the folder that holds jsut, common_voice, tatoeba and librispeech
music=  # a folder of music with no singing
asr=openai/whisper-small

usage="--corpus DIR --music FOLDER [--asr MODEL]"
. steps/start.sh
corpus=$(from_caller "$corpus") music=$(from_caller "$music")
[[ -d $corpus/jsut && -d $corpus/common_voice ]] || die "give --corpus DIR, where DIR holds jsut and common_voice"
[[ -d $music ]] || die "give --music FOLDER, with a few recordings of music"

if stage 5 "Calibrate, into exp/confidence.npz, for src/inritsu/asr/shipped"; then
  local/recognition/calibrate.py --asr "$asr" "$corpus" exp/hypotheses exp/confidence.npz
fi

if stage 6 "Measure"; then
  sets=(jsut:6 common_voice:6 tatoeba:6 librispeech:5)
  local/recognition/score.py --asr "$asr" "$corpus" exp/hypotheses "${sets[@]}"
  local/recognition/score.py --asr "$asr" --take "$corpus" exp/hypotheses "${sets[@]}"
  local/recognition/score.py --asr "$asr" --prompt トム。 "$corpus" exp/hypotheses tatoeba:6
  local/recognition/run_takes.py --asr "$asr" "$corpus" "$music" exp/takes
fi
