#!/usr/bin/env bash
# Train the voice DIR/final.npz on the utterances in DIR/train, whose features are in FEATS.
# The monophones on the way there are kept as DIR/mono.npz.
set -euo pipefail

nj=1
cmd=utils/run.py
conf=conf

usage="usage: $0 [--nj N] [--cmd CMD] [--conf FOLDER] FEATS DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 2 "$@"
feats=$1 dir=$2
require 8 "$feats/feats.scp" "$dir/train"
inputs=(--conf "$conf" "$feats" "$dir")

# pass N ACTION [OPTION]...: one pass over the data, and the model that follows from it.
pass() {
  $cmd JOB=1:"$nj" "$dir/log/gather.$1.JOB.log" steps/voice/gather_voice_stats.py --job "JOB/$nj" "${@:3}" "${inputs[@]}"
  merge_jobs "$nj" "$dir/stats.scp"
  if [[ $2 == cluster ]]; then
    [[ -e $dir/mono.npz ]] || cp "$dir/model.npz" "$dir/mono.npz"
    $cmd JOB=1:"$nj" "$dir/log/trees.$1.JOB.log" steps/voice/grow_voice_trees.py --job "JOB/$nj" "${inputs[@]}"
  fi
  $cmd "$dir/log/update.$1.log" steps/voice/update_voice.py "${inputs[@]}" "$2"
}

rm -f "$dir"/{mono,final}.npz
pass 0 start
number=0
while read -r -u 3 action; do
  pass $((++number)) "$action" --model "$dir/model.npz"
done 3< "$dir/schedule"
mv "$dir/model.npz" "$dir/final.npz"
rm -r "$dir"/{jobs,trees,stats.scp}
