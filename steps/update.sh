#!/usr/bin/env bash
# From a recipe's folder: bring out/ up to date with its corrections, using the models that it has.
set -euo pipefail
. ./path.sh
. ./cmd.sh

nj=1
cmd=${train_cmd:-utils/run.py}

usage="usage: $0 [--nj N] [--cmd CMD]"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 0 "$@"
[[ -x steps/run_stages.py ]] || die "steps/ is of an earlier inritsu; run: inritsu relink $(printf %q "$PWD")"
require 6 exp/review/index.db

exec 9>> exp/.lock
steps/track_stages.py lock
touch exp/.lock
runner --update --nj "$nj" --cmd "$cmd"
