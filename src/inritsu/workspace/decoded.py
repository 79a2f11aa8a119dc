"""Decoding a compressed recording once in a run, for the several steps that listen to it.

For Opus or MP3, decoding takes as long as any of those steps. The copies are removed when the run ends.
"""

import shutil
from pathlib import Path

import numpy as np

from inritsu.arrays import Floats
from inritsu.kaldi.datadir import Source
from inritsu.storage.files import digest, file_state, replacing

_MOST_HOURS = 10  # of a corpus that is given copies: each hour takes 230 MB


class Decoded:
    """The decoded copies of a corpus of so many seconds. None is made until `keeps` is set."""

    keeps = False

    def __init__(self, folder: Path, seconds: float) -> None:
        self._folder, self._has_room = folder, 0 < seconds <= 3600 * _MOST_HOURS

    def samples(self, source: Source) -> Floats:
        """Return exactly what `read_audio` gives."""
        from inritsu.signal.audio import read_audio  # slow to import

        if not (self.keeps and self._has_room):
            return read_audio(source)
        path = self._folder / digest(source, source.is_command or file_state(Path(source.location)))
        if path.exists():
            return np.fromfile(path, "<f4")
        samples = read_audio(source)
        if source.is_command or not _is_lossless(source):
            with replacing(path) as temporary:
                temporary.write_bytes(samples.astype("<f4").tobytes())
        return samples

    def remove(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)


def _is_lossless(source: Source) -> bool:
    from inritsu.signal.stream import open_stream

    with open_stream(source) as stream:
        return stream.lossless
