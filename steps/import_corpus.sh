#!/usr/bin/env bash
# Import a folder of recordings, as stage 0 of every recipe from `inritsu init` does. See import_folder.py --help.
set -euo pipefail

exec "$(dirname "$0")/import_folder.py" "$@"
