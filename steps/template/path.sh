# shellcheck shell=bash
# Use the Python that inritsu is installed in.
PATH=@BIN@:$PWD/utils:$PATH
export PATH PYTHONUTF8=1
