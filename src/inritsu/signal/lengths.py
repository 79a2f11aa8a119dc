"""Files with more sound than their header says: written to a pipe, cut off by a crash, or joined by `cat`."""

import mmap
from functools import lru_cache
from pathlib import Path

from inritsu.errors import InputError

_STARTS = (b"OggS\x00\x02", b"fLaC\x00\x00\x00\x22")
_HEADERS = 1000  # bytes, within which the tracks of one file start
_EMPTY_WAV = 100  # bytes. A header that claims no more was never filled in, and the decoders then read to the end
_PADDING = 16_000  # bytes that may follow a WAV file
_UNKNOWN = 2**62  # libsndfile reports more frames than this if it does not know the length
_SLACK = 0.1  # seconds by which two decoders may differ


def header_misleads(path: Path, kind: str, frames: int, rate: int) -> bool:
    """Tell whether libsndfile has the length of a file wrong, so that only FFmpeg will read all of the file."""
    if kind != "MP3":
        return frames > _UNKNOWN
    from inritsu.signal import media  # FFmpeg is slow to load

    track = media.probe(path)
    return track is not None and abs(track.length / track.rate - frames / rate) > _SLACK


def require_one_piece(path: Path) -> None:
    """Refuse a WAV, FLAC or Ogg file of which both libsndfile and FFmpeg would read only the beginning."""
    status = path.stat()
    if status.st_size and _goes_on(path, status.st_size, status.st_mtime_ns):
        raise InputError(
            f"the header of {path} does not cover all of it, as when files are joined by `cat` or a recorder stops"
            " short; export it again, or give its parts as separate files"
        )


@lru_cache(maxsize=16)
def _goes_on(path: Path, size: int, _time: int) -> bool:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if data[:4] == b"RIFF":
            end = 8 + int.from_bytes(data[4:8], "little")
            return _EMPTY_WAV < end < size - _PADDING and b"ID3" not in data[end : end + 4].upper()
        return any(data[: len(start)] == start and data.find(start, _HEADERS) > 0 for start in _STARTS)
