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
              [--speakers auto|N] [--voice FILE]...

stages: 0 import, 1 text analysis, 2 cepstra and F0, 3 alignment, 4 boundary refinement, 5 accents, 6 export,
        7 prosody models, 8 HMM voice, 9 labelling criteria"

# A path in run.sh starts at the recipe, and one on the command line where it was typed.
: "${test_ids:=}" "${asr=none}" "${speakers:=}" "${voice:=}"
_paths=(audio text lexicon labels segmented aligner test_ids)
_written=()
for _path in "${_paths[@]}"; do
  printf -v "$_path" %s "${!_path:-}"
  _written+=("${!_path}")
done
_asr=$asr

# Put the settings into the array _settings, as words such as lang=ja.
_gather_settings() {
  local name
  _settings=()
  for name in lang raw_rate split asr max_left_out speakers voice "${_paths[@]}"; do
    _settings+=("$name=${!name:-}")
  done
}
_gather_settings
_as_written=("${_settings[@]}")
_stop_given=false
[[ " $* " != *" --stop"[-_]stage[\ =]* ]] || _stop_given=true
# --voice may be repeated, and --speakers may be a word where run.sh has a number, which parse_options.sh would refuse.
_voices='' _before=''
[[ " $* " != *" --speakers"[\ =]* ]] || speakers=
for _word; do
  [[ $_before != --voice && $_word != --voice=* ]] || _voices+=${_voices:+$'\n'}$(from_caller "${_word#--voice=}")
  _before=$_word
done
. utils/parse_options.sh
expect_arguments 0 "$@"
voice=${_voices:-$voice}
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
export INRITSU_RUN=1 INRITSU_MAX_LEFT_OUT=$max_left_out INRITSU_SPEAKERS=$speakers INRITSU_VOICE=$voice
train_cmd=${cmd:-$train_cmd}
command -v "${train_cmd%% *}" > /dev/null || die "cannot run \"${train_cmd%% *}\"; correct --cmd or cmd.sh"
trap 'echo interrupted >&2; exit 130' INT
python3 -c 'import inritsu.errors' 2> /dev/null ||
  die "$(command -v python3) lacks inritsu. If the installation has moved, run: inritsu relink $(printf %q "$PWD")
In a fresh checkout, run: make venv"

_track() {
  _gather_settings
  steps/track_stages.py "$@" "${_settings[@]}"
}

# stage N TITLE: succeed, and announce the stage, if it lies between $stage and $stop_stage.
_running=- _last=0
stage() {
  ((stage <= $1 && $1 <= stop_stage)) || return 1
  [[ $_running == "$1" ]] || _track next "$_running" "$1" || exit 1
  _running=$1 _last=$1
  echo "stage $1: $2"
}

# run_stages FIRST LAST: have the runner do those of these stages, from 1 to 6, that lie between $stage and $stop_stage.
run_stages() {
  local first=$(($1 > stage ? $1 : stage)) last=$(($2 < stop_stage ? $2 : stop_stage)) after=${_running#-}
  ((first <= last)) || return 0
  _running=- _last=$last
  _gather_settings
  runner --stages "$first" "$last" --asked-for "$_asked_for" ${after:+--after "$after"} --nj "$nj" --cmd "$train_cmd" \
    "${_settings[@]}"
}

_finish() {
  local status=$?
  trap - EXIT
  ((status == 0)) || _last=-
  _track end "$_running" "$_last" || status=1
  ((status != 130)) || echo "interrupted; run the same command again to go on" >&2
  exit "$status"
}

mkdir -p exp
exec 9>> exp/.lock
_asked_for=$stage
_gather_settings
stage=$(steps/track_stages.py start "$stage" "${_settings[@]}" written "${_as_written[@]}")
touch exp/.lock
for _path in lexicon labels segmented aligner test_ids; do # a job runner would put its number into such a path
  [[ ${!_path} == *JOB* ]] || continue
  _link=exp/$_path.$(basename "${!_path//JOB/job}")
  ln -sfn "$(realpath "${!_path}")" "$_link"
  printf -v "$_path" %s "$_link"
done
# Remove what a run that was killed has left half-written.
find data exp out -path exp/cache -prune -o -type f -name '.*.[0-9]*.tmp' -exec rm {} + 2> /dev/null || true
trap _finish EXIT
trap 'exit 130' INT
trap 'exit 143' TERM HUP
