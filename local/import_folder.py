#!/usr/bin/env python3
"""Run steps/import_folder.py, under the name that recipes of release 0.1.0 call."""

import runpy

from inritsu.storage.files import SHARE

runpy.run_path(str(SHARE / "steps" / "import_folder.py"), run_name="__main__")
