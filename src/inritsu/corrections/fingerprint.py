"""Knowing a stretch of audio again, whatever its file is called and wherever it lies."""

import base64
import hashlib
import io
from pathlib import Path
from typing import BinaryIO

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inritsu.arrays import Floats
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import RATE, read_audio
from inritsu.signal.stream import command_output

_PIECES, _PIECE = 32, 4096  # of a larger file, only so many pieces of so many bytes are read
_FRAME, _HOP = 2048, 160  # samples
EVERY = 4  # a sketch has one of this many frames. They are compared at every frame, so that any cut will do
_BAND_EDGES = np.round(np.geomspace(200, 3400, 33) * _FRAME / RATE).astype(int)  # 32 bands give 31 bits
BITS = len(_BAND_EDGES) - 2
_LOUD = 0.01  # of the loudest frame's power
_MOST_ERRORS = 0.15  # of the bits. Unrelated audio has about half wrong


def file_digest(location: str) -> str:
    """Return a digest of an audio file's size and of bytes from all over it, or "" if the file cannot be read."""
    if Source(location).is_command:
        return _digest(io.BytesIO(command_output(location)))
    try:
        with Path(location).open("rb") as file:
            return _digest(file)
    except OSError:
        return ""


def _digest(file: BinaryIO) -> str:
    size = file.seek(0, io.SEEK_END)
    total = hashlib.sha256(str(size).encode())
    for offset in range(0, size, max(_PIECE, size // _PIECES)):
        file.seek(offset)
        total.update(file.read(_PIECE))
    return total.hexdigest()[:24]


def sketch(source: Source) -> str:
    """Return an acoustic fingerprint, which survives gain, resampling, lossy coding and trimming."""
    return base64.b64encode(subfingerprints(read_audio(source))[::EVERY].astype("<u4").tobytes()).decode()


def sounds_like(stored: str, source: Source) -> bool:
    """Whether the speech of this sketch is in the source. Another take of the same words is not."""
    wanted = np.frombuffer(base64.b64decode(stored), "<u4")
    loud = np.flatnonzero(wanted)
    if not len(loud):
        return False
    offsets = EVERY * (loud - loud[0])
    slack = int(offsets[-1]) // 8 + EVERY  # a close trim takes some of the first and the last frames
    heard = np.pad(subfingerprints(read_audio(source), quiet_too=True), slack)
    errors = (np.bitwise_count(heard[at + offsets] ^ wanted[loud]).mean() for at in range(len(heard) - offsets[-1]))
    return bool(min(errors, default=np.inf) < _MOST_ERRORS * BITS)


def subfingerprints(samples: Floats, quiet_too: bool = False) -> np.ndarray:
    """Return Haitsma and Kalker's bits for each frame: how each two neighbouring bands move apart. Quiet ones are 0."""
    frames = sliding_window_view(np.pad(samples, _FRAME), _FRAME)[::_HOP]
    window, parts = np.hanning(_FRAME), np.array_split(frames, 1 + len(frames) // 1000)
    powers = (np.abs(np.fft.rfft(part * window)) ** 2 for part in parts)
    bands = np.concatenate([np.add.reduceat(power, _BAND_EDGES, axis=1)[:, :-1] for power in powers])
    slopes = np.diff(bands, axis=1)
    bits = slopes[EVERY:] > slopes[:-EVERY]
    values = (bits @ (1 << np.arange(bits.shape[1]))).astype(np.uint32)
    power = bands[EVERY:].sum(axis=1)
    return values if quiet_too else np.where(power > _LOUD * power.max(), values, 0).astype(np.uint32)
