"""Point the absolute paths in this folder's lists at the place where the folder now is.

`inritsu export` copies this file into a folder whose toolkit wants such paths. It runs there, without inritsu.
"""

import os
import re
from pathlib import Path

LISTS = ("wav.scp", "*.csv")
_AUDIO_FOLDER = re.compile(rb"(?m)^(\S+ )??(?:/|[A-Za-z]:/)[^|\n]*wavs/")  # after a Kaldi key, or first in a row


def pointed_at(content: bytes, folder: str) -> bytes:
    """Return a list with all its recordings in the wavs/ of this folder."""
    return _AUDIO_FOLDER.sub(lambda match: (match[1] or b"") + os.fsencode(f"{folder}/wavs/"), content)


if __name__ == "__main__":
    here = Path(__file__).resolve().parent
    for path in (path for pattern in LISTS for path in here.rglob(pattern)):
        draft = path.with_name(f"{path.name}.tmp")
        draft.write_bytes(pointed_at(path.read_bytes(), here.as_posix()))
        draft.replace(path)
        print(f"{path} now names the recordings in {here / 'wavs'}")
