#!/usr/bin/env bash
# Give each suspect transcript in ALI the recogniser's wording as a suggestion, if that fits and there is a recogniser.
set -euo pipefail

nj=1
cmd=utils/run.py
lexicon=
asr=

usage="usage: $0 [--nj N] [--cmd CMD] [--lexicon FILE] [--asr MODEL] DATA ALI DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"

run_part suggest_wording --place data="$1" --place ali="$2" --place wording="$3" lexicon="$lexicon" asr="$asr"
