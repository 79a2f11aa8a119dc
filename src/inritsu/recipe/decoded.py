"""Decoding a compressed recording once, for the several steps of stages 2 and 3 that listen to it.

For Opus or MP3 that takes as long as any of those steps. The copies are in DATA/decoded until stage 3 ends.
"""

import hashlib
from pathlib import Path

import numpy as np

from inritsu.arrays import Floats
from inritsu.kaldi.datadir import DataDir
from inritsu.signal.audio import read_audio
from inritsu.signal.stream import open_stream
from inritsu.storage.files import replacing

MOST_HOURS = 10  # of a corpus that is given copies: each hour takes 230 MB


def samples_of(data: DataDir, key: str) -> Floats:
    """Exactly what `read_audio` gives."""
    try:
        return np.fromfile(_path(data, key), "<f4")
    except FileNotFoundError:
        return read_audio(data.source(key))


def decode_and_keep(data: DataDir, key: str) -> Floats:
    source = data.source(key)
    samples = read_audio(source)
    if not source.is_command:
        with open_stream(source) as stream:
            if stream.lossless:
                return samples
    with replacing(_path(data, key)) as temporary:
        temporary.write_bytes(samples.astype("<f4").tobytes())
    return samples


def has_room(data: DataDir) -> bool:
    return (data.path / "utt2dur").exists() and sum(data.duration.values()) <= 3600 * MOST_HOURS


def _path(data: DataDir, key: str) -> Path:
    return data.path / "decoded" / hashlib.sha256(key.encode()).hexdigest()[:32]
