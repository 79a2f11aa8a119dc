#!/usr/bin/env bash
# Compute cepstra, and each speaker's statistics for normalising them.
set -euo pipefail

nj=1
cmd=utils/run.py

usage="usage: $0 [--nj N] [--cmd CMD] DATA"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 1 "$@"

run_part make_mfcc --place data="$1"
