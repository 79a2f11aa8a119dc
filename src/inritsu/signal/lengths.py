"""Files with more sound than their header says: written to a pipe, cut off by a crash, or joined by `cat`."""

import mmap
from functools import lru_cache
from pathlib import Path

from inritsu.errors import InputError

_STARTS = {"OGG": b"OggS\x00\x02", "FLAC": b"fLaC\x00\x00\x00\x22"}
_UNKNOWN = 2**62  # libsndfile gives more frames than this if it does not know
_TAGS = 16_000  # bytes that may follow a WAV file's last chunk
_SLACK = 0.1  # seconds by which two decoders may differ


def header_misleads(path: Path, kind: str, frames: int, rate: int) -> bool:
    """Whether only FFmpeg will read all of a file that libsndfile has opened. If neither will, it is refused."""
    if frames > _UNKNOWN:
        return True
    if kind == "MP3":
        from inritsu.signal import media  # FFmpeg is slow to load

        track = media.probe(path)
        return track is not None and abs(track.length / track.rate - frames / rate) > _SLACK
    status = path.stat()
    if not _goes_on(path, kind, status.st_size, status.st_mtime_ns):
        return False
    if kind == "OGG":
        return True
    raise InputError(
        f"the header of {path} covers only its first {frames / rate:.1f} s, as when files are joined by `cat` or a"
        " recorder stops short; export it again, or give its parts as separate files"
    )


@lru_cache(maxsize=16)
def _goes_on(path: Path, kind: str, size: int, _time: int) -> bool:
    if kind not in (*_STARTS, "WAV", "WAVEX"):
        return False
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if kind in _STARTS:
            return data.find(_STARTS[kind], data.find(_STARTS[kind]) + 1) > 0
        at = 12
        while data[:4] == b"RIFF" and at + 8 <= size and data[at : at + 4].replace(b" ", b"").isalnum():
            if data[at : at + 4] == b"RIFF":
                return True
            length = int.from_bytes(data[at + 4 : at + 8], "little")
            if data[at : at + 4] == b"data" and not length:  # libsndfile then reads to the end
                return False
            at += 8 + length + length % 2
        return at > 12 and size - at > _TAGS and b"ID3" not in data[at - 1 : at + 4].upper()
