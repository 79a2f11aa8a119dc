#!/usr/bin/env bash
# Pack the English dictionary that ships with the package, and measure its guesses at unknown words.
set -euo pipefail
caller_dir=$PWD
cd "$(dirname "$0")"

cmudict= # cmudict.dict, from https://github.com/cmusphinx/cmudict

usage="--cmudict FILE"
. steps/start.sh
cmudict=$(from_caller "$cmudict")
[[ -f $cmudict ]] || die "give --cmudict FILE, where FILE is CMUdict's cmudict.dict"

if stage 5 "Learn without a twentieth of the words, and measure on them"; then
  local/english_dictionary/pack_dictionary.py --score "$cmudict" out
fi

if stage 6 "Learn from all, for shipping"; then
  local/english_dictionary/pack_dictionary.py "$cmudict" out
  echo "To ship them, copy out/cmudict.txt.gz and out/graphones.npz to src/inritsu/text/en/shipped/."
fi
