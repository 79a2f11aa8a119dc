#!/usr/bin/env bash
# Move each boundary to where it most likely is, to the millisecond.
set -euo pipefail

nj=1
cmd=utils/run.py
segmented=
conf=conf

usage="usage: $0 [--nj N] [--cmd CMD] [--segmented FOLDER] [--conf DIR] DATA ALIGNER ALI DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 4 "$@"

run_part refine --place conf="$conf" --place data="$1" --place aligner="$2" --place ali="$3" --place refined="$4" \
  segmented="$segmented"
