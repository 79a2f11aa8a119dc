#!/usr/bin/env python3
"""The importer under the name that recipes of release 0.1.0 call. It is steps/import_folder.py."""

import runpy

from inritsu.storage.files import SHARE

runpy.run_path(str(SHARE / "steps" / "import_folder.py"), run_name="__main__")
