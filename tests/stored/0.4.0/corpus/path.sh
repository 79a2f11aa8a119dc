# shellcheck shell=bash
# Use the Python that inritsu is installed in.
PATH=/home/you/inritsu/.venv/bin:$PWD/utils:$PATH
export PATH PYTHONUTF8=1
