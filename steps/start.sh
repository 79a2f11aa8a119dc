# shellcheck shell=bash
# Sourced by every run.sh, from the recipe's folder and after its own defaults: reads the options and sets up.

. ./path.sh
. ./cmd.sh
. utils/common.sh

stage=0
stop_stage=${last_stage:-6}
nj=$(nproc 2> /dev/null || getconf _NPROCESSORS_ONLN)
((nj <= 8)) || nj=8
cmd=
max_left_out=50 # percent of a step's utterances; with more, the run stops
usage="usage: run.sh ${usage:+$usage }[--stage N] [--stop-stage N] [--nj N] [--cmd CMD]
              [--labels FILE] [--segmented FOLDER] [--aligner DIR] [--test-ids FILE] [--max-left-out PERCENT]

stages: 0 import, 1 text analysis, 2 cepstra and F0, 3 alignment, 4 boundary refinement, 5 accents, 6 export,
        7 prosody models, 8 HMM voice, 9 labelling criteria"

# A path in run.sh starts at the recipe, and one on the command line where it was typed.
: "${test_ids:=}" "${asr=none}"
_paths=(audio text lexicon labels segmented aligner test_ids)
_written=()
for _path in "${_paths[@]}"; do
  printf -v "$_path" %s "${!_path:-}"
  _written+=("${!_path}")
done
_asr=$asr
_stop_given=false
[[ " $* " != *" --stop"[-_]stage[\ =]* ]] || _stop_given=true
. utils/parse_options.sh
expect_arguments 0 "$@"
for _i in "${!_paths[@]}"; do
  _path=${_paths[_i]}
  [[ ${!_path} == "${_written[_i]}" ]] || printf -v "$_path" %s "$(from_caller "${!_path}")"
done
[[ $asr == "$_asr" || ! -d $(from_caller "$asr") ]] || asr=$(from_caller "$asr")

[[ $stage =~ ^[0-9]$ && $stop_stage =~ ^[0-9]+$ ]] || die "stages are numbered from 0 to 9"
$_stop_given || ((stage <= stop_stage)) || stop_stage=$stage
((stage <= stop_stage)) || die "--stage $stage is after --stop-stage $stop_stage, so there is nothing to run"
[[ $nj =~ ^[1-9][0-9]*$ ]] || die "--nj is \"$nj\", but must be a whole number from 1"
[[ $max_left_out =~ ^[0-9]+$ ]] || die "--max-left-out is \"$max_left_out\", but must be a whole percentage"
export INRITSU_MAX_LEFT_OUT=$max_left_out
train_cmd=${cmd:-$train_cmd}
command -v "${train_cmd%% *}" > /dev/null || die "cannot run \"${train_cmd%% *}\"; correct --cmd or cmd.sh"
python3 -c 'import inritsu.errors' 2> /dev/null ||
  die "$(command -v python3) lacks inritsu. If the installation has moved, run: inritsu relink $(printf %q "$PWD")
In a fresh checkout, run: make venv"

_track() {
  local name settings=()
  for name in lang raw_rate split asr "${_paths[@]}"; do
    settings+=("$name=${!name:-}")
  done
  steps/track_stages.py "$@" "${settings[@]}"
}

# stage N TITLE: succeed, and announce the stage, if it lies between $stage and $stop_stage.
_running=-
stage() {
  ((stage <= $1 && $1 <= stop_stage)) || return 1
  [[ $_running == "$1" ]] || _track next "$_running" "$1" || exit 1
  _running=$1
  echo "stage $1: $2"
}

# However the run ends, out/failed.tsv says what is left out so far.
_finish() {
  local status=$?
  trap - EXIT
  ((status)) || _track next "$_running" - || status=1
  summarise "$status" || status=1
  ((status)) || _track end || status=1
  exit "$status"
}

mkdir -p exp
exec 9>> exp/.lock
stage=$(_track start "$stage")
touch exp/.lock
for _path in lexicon labels segmented aligner test_ids; do # a job runner would put its number into such a path
  [[ ${!_path} == *JOB* ]] || continue
  _link=exp/$_path.$(basename "${!_path//JOB/job}")
  ln -sfn "$(realpath "${!_path}")" "$_link"
  printf -v "$_path" %s "$_link"
done
find data exp out -type f -name '.*.[0-9]*.tmp' -delete 2> /dev/null || true # half-written by a run that was killed
trap _finish EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP
