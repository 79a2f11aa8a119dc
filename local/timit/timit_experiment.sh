#!/usr/bin/env bash
# Train with one folder of segmented sentences, and write a ctm file after each step of Rendel et al. into DIR.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA SEGMENTED DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"
data=$1 segmented=$2 dir=$3
options=(--nj "$nj" --cmd "$cmd" --segmented "$segmented")

rm -rf "$dir"
steps/train_aligner.sh "${options[@]}" "$data" "$dir/aligner"
for model in initial full_target_data mmi; do
  [[ -f $dir/aligner/steps/$model.npz ]] || continue
  steps/align.sh "${options[@]}" --model "steps/$model.npz" "$data" "$dir/aligner" "$dir/ali"
  steps/write_ctm.py "$data" "$dir/ali" "$dir/$model"
done

for method in svm auto; do
  mkdir -p "$dir/conf_$method"
  [[ ! -d conf ]] || cp -R conf/. "$dir/conf_$method"
  echo "--method=$method" >> "$dir/conf_$method/refine.conf"
  steps/refine.sh "${options[@]}" --conf "$dir/conf_$method" "$data" "$dir/aligner" "$dir/ali" "$dir/refined"
  steps/write_ctm.py "$data" "$dir/refined" "$dir/$method"
done
