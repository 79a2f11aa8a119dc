#!/usr/bin/env bash
# Find the words, readings and morae or syllables of every transcript.
set -euo pipefail

nj=1
cmd=utils/run.py
lang=ja
lexicon=
labels=

usage="usage: $0 [--nj N] [--cmd CMD] [--lang LANG] [--lexicon FILE] [--labels FILE] DATA"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 1 "$@"

run_part analyse_text --place data="$1" lang="$lang" lexicon="$lexicon" labels="$labels"
