#!/usr/bin/env bash
# Find each speaker's range, then track F0 within it.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 1 "$@"

run_part make_f0 --place data="$1"
