# shellcheck shell=bash
# Use the environment that `make venv` sets up in the checkout.
PATH=$(cd -P steps/.. && pwd)/.venv/bin:$PWD/utils:$PATH
export PATH PYTHONUTF8=1
