#!/usr/bin/env bash
# Write the labels in the forms that other tools read, and the review page.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA ALI TIMES LABELS DIR OUT"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 6 "$@"

run_part export --place data="$1" --place ali="$2" --place refined="$3" --place accent="$4" --place export="$5" \
  --place out="$6"
