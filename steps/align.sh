#!/usr/bin/env bash
# Adapt to each speaker and align every utterance, choosing its pauses and readings from the audio.
set -euo pipefail

nj=1
cmd=utils/run.py
segmented=
model=model.npz

usage="usage: $0 [--nj N] [--cmd CMD] [--segmented FOLDER] [--model FILE] DATA ALIGNER DIR"
. utils/common.sh
. utils/parse_options.sh
expect_arguments 3 "$@"

run_part align --place data="$1" --place aligner="$2" --place aligner_model="$model" --place ali="$3" \
  segmented="$segmented"
