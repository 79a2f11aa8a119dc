#!/usr/bin/env bash
# Train a whole voice for each fold of one speaker's utterances, with and without accent questions, and score them.
set -euo pipefail

nj=1
cmd=utils/run.py
folds=5

usage="usage: $0 [--nj N] [--cmd CMD] [--folds N] DATA FEATS DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"
data=$1 feats=$2 dir=$3
require 8 "$feats/feats.scp"
((folds >= 2)) || die "--folds must be 2 or more"

questions=conf/questions/ja.hed
[[ -f $questions ]] || questions=$(cd -P steps/.. && pwd)/$questions
for name in full no_accents; do
  rm -rf "${dir:?}/$name"
  mkdir -p "$dir/$name/conf/questions"
  [[ ! -f conf/voice.conf ]] || cp conf/voice.conf "$dir/$name/conf"
  if [[ $name == full ]]; then cat "$questions"; else grep -v Accent "$questions"; fi > "$dir/$name/conf/questions/ja.hed"

  local/voice/split_voice_folds.py --folds "$folds" "$feats" "$dir/$name"
  voices=("$dir/$name"/[0-9]*)
  steps/train_voice.sh --nj "$nj" --cmd "$cmd" --conf "$dir/$name/conf" --work "$dir/$name/training" \
    "$feats" "${voices[@]}"
  $cmd JOB=1:"$nj" "$dir/$name/log/score.JOB.log" \
    steps/voice/synthesize.py --job "JOB/$nj" "$data" "$feats" "$dir/$name" "${voices[@]}"
  merge_jobs "$nj" "$dir/$name"/{scores,failed_synth}
  [[ ! -s $dir/$name/failed_synth ]] || die "not every sentence was scored; see $dir/$name/failed_synth"
done
local/voice/score_voice_folds.py "$dir"
