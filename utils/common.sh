# shellcheck shell=bash
# Functions for recipes and steps.

die() {
  echo "error: $*" >&2
  exit 1
}

# expect_arguments N "$@": stop with $usage unless there are N arguments.
expect_arguments() {
  (($# - 1 == $1)) || die "$0: expected $1 arguments, got $(($# - 1))"$'\n'"${usage:-}"
}

# require STAGE FILE...: stop unless the files, which that stage writes, are there.
require() {
  local writer=$1 file
  shift
  for file; do
    [[ -e $file ]] || die "$file is missing; stage $writer writes it, so run ./run.sh --stage $writer"
  done
}

# merge_jobs N FILE...: join the parts that N jobs wrote. Those of dir/name.ext are dir/jobs/name.JOB.ext.
merge_jobs() {
  local count=$1 file name extension job
  shift
  for file; do
    name=${file##*/}
    extension=${name#"${name%.*}"}
    for ((job = 1; job <= count; job++)); do
      cat "${file%/*}/jobs/${name%.*}.$job$extension"
    done > "$file.tmp"
    mv "$file.tmp" "$file"
  done
}

# require_rows TABLE FAILED: stop if a step left most utterances out, and name the commonest cause.
require_rows() {
  [[ -s $1 && ! -s $2 ]] || "$(dirname "${BASH_SOURCE[0]}")/../steps/check_failures.py" "$1" "$2" || exit 1
}

# fewest A B: print the smaller number.
fewest() {
  echo $(($1 < $2 ? $1 : $2))
}

# recognises TEXT ASR: succeed if what has no text is to be recognised: if there is none, or a recogniser is named.
recognises() {
  [[ -z $1 || (-n $2 && $2 != none) ]]
}

# from_caller PATH: the path as it was meant in the folder that run.sh was called from.
from_caller() {
  if [[ -z $1 || $1 == /* ]]; then echo "$1"; else echo "${caller_dir:-$PWD}/$1"; fi
}

# show_notes N LOG: print what the jobs with the logs LOG.JOB.log have to tell the user.
show_notes() {
  local job
  for ((job = 1; job <= $1; job++)); do
    sed -n '/^note: /p' "$2.$job.log"
  done
}

# runner ARGUMENT...: call steps/run_stages.py. Jobs are what runs in parallel, so BLAS gets one thread.
runner() {
  OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1 \
    "$(dirname "${BASH_SOURCE[0]}")/../steps/run_stages.py" "$@"
}

# run_part NAME [--place FOLDER=PATH]... [SETTING=VALUE]...: have the runner do one part of a stage, with $nj and $cmd.
run_part() {
  # shellcheck disable=SC2154  # the step script sets them
  runner --nj "$nj" --cmd "$cmd" --part "$@" max_left_out="${INRITSU_MAX_LEFT_OUT:-50}"
}
