#!/usr/bin/env bash
# Learn each speaker's accents, then label every utterance.
set -euo pipefail

nj=1
cmd=utils/run.py
labels=

usage="usage: $0 [--nj N] [--cmd CMD] [--labels FILE] DATA ALI DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"

run_part label_accents --place data="$1" --place refined="$2" --place accent="$3" labels="$labels"
