#!/usr/bin/env bash
# Train each voice DIR/final.npz on the utterances in DIR/train, whose features are in FEATS.
# The monophones on the way there are kept as DIR/mono.npz. The voices share every pass, so many take no more
# submissions than one. The logs are in the folder --work, which is the first DIR unless given.
set -euo pipefail

nj=1
cmd=utils/run.py
conf=conf
work=

usage="usage: $0 [--nj N] [--cmd CMD] [--conf FOLDER] [--work FOLDER] FEATS DIR..."
. utils/common.sh
. utils/parse_options.sh
(($# >= 2)) || expect_arguments 2 "$@"
feats=$1 voices=("${@:2}")
work=${work:-$2}
require 8 "$feats/feats.scp" "${voices[@]/%//train}"
[[ ! $work -ef $feats ]] || die "--work must not be $feats, whose jobs/ holds the features; give another folder"
inputs=(--conf "$conf" "$feats" "$work" "${voices[@]}")
updaters=$((nj < ${#voices[@]} ? nj : ${#voices[@]}))

# pass N ACTION [OPTION]...: one pass over the data, and the models that follow from it.
pass() {
  $cmd JOB=1:"$nj" "$work/log/gather.$1.JOB.log" \
    steps/voice/gather_voice_stats.py --job "JOB/$nj" "${@:3}" "${inputs[@]}"
  merge_jobs "$nj" "$work/stats.scp"
  if [[ $2 == cluster ]]; then
    for voice in "${voices[@]}"; do
      [[ -e $voice/mono.npz ]] || cp "$voice/model.npz" "$voice/mono.npz"
    done
    $cmd JOB=1:"$nj" "$work/log/trees.$1.JOB.log" steps/voice/grow_voice_trees.py --job "JOB/$nj" "${inputs[@]}"
  fi
  $cmd JOB=1:"$updaters" "$work/log/update.$1.JOB.log" \
    steps/voice/update_voice.py --job "JOB/$updaters" --action "$2" "${inputs[@]}"
}

for voice in "${voices[@]}"; do
  rm -f "$voice"/{mono,final}.npz
done
pass 0 start --flat
number=0 passes=$(wc -l < "$work/schedule") told=$SECONDS
while read -r -u 3 action; do
  pass $((++number)) "$action"
  if ((SECONDS - told >= 5)); then # each pass may be too short to show progress of its own
    echo "  training: pass $number of $((passes))"
    told=$SECONDS
  fi
done 3< "$work/schedule"
for voice in "${voices[@]}"; do
  mv "$voice/model.npz" "$voice/final.npz"
  rm -r "$voice/trees"
done
rm -r "$work"/{jobs,stats.scp}
