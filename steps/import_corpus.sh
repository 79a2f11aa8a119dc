#!/usr/bin/env bash
# Import a folder of recordings. The importer is in the installation's local/, since a recipe's own is the user's.
# steps/ is a link, so .. leads there.
set -euo pipefail

exec "$(dirname "$0")/../local/import_folder.py" "$@"
