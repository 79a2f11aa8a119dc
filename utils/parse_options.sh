# shellcheck shell=bash
# Source this after setting defaults. `--foo-bar value` then sets foo_bar, which must have a default, and the
# arguments that are left stay in "$@". `--config FILE`, a file of assignments, is read before the other options.
# `--help` prints $usage.

_option_error() {
  echo "error: $0: $1" >&2
  exit 1
}

for ((_i = 1; _i < $#; _i++)); do
  if [[ ${!_i} == --config ]]; then
    _next=$((_i + 1))
    [[ -r ${!_next} ]] || _option_error "cannot read the --config file ${!_next}"
    # shellcheck source=/dev/null
    . "${!_next}"
  fi
done

while [[ ${1:-} == --* || ${1:-} == -h ]]; do
  if [[ $1 == --help || $1 == -h ]]; then
    echo "${usage:-no help is written for $0}"
    exit 0
  fi
  [[ $1 != *=* ]] || set -- "${1%%=*}" "${1#*=}" "${@:2}"
  _name=${1#--}
  _name=${_name//-/_}
  if [[ $_name != config ]] && [[ ! $_name =~ ^[a-z][a-z0-9_]*$ || -z ${!_name+set} ]]; then
    _option_error "there is no option $1; see --help"
  fi
  (($# > 1)) || _option_error "$1 needs a value"
  if [[ ${!_name:-} =~ ^(true|false)$ && ! $2 =~ ^(true|false)$ ]]; then
    _option_error "$1 is \"$2\", but must be true or false"
  elif [[ ${!_name:-} =~ ^[0-9]+$ && ! $2 =~ ^-?[0-9.]+$ ]]; then
    _option_error "$1 is \"$2\", but must be a number"
  fi
  printf -v "$_name" %s "$2"
  shift 2
done
