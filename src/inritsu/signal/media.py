"""The only module that touches PyAV: the sound of m4a, mp4, webm, aac and the like.

Time counts from the first sample that a player gives, so an encoder's delay is dropped wherever the file declares it,
and sound that starts after its video is led by silence.
A stretch from the middle of a WebM or Matroska file may be a millisecond off, as its time stamps are no finer.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import av
import numpy as np
from av.stream import Disposition
from numpy.typing import NDArray

from inritsu.errors import InputError

# Only formats that hold their own sound: FFmpeg would also follow a playlist to other files.
_OPTIONS = {"format_whitelist": "mov,matroska,aac,caf,wav,ogg,mp3,flac,mpegts", "protocol_whitelist": "file"}
_WARM_UP = 1.0  # seconds decoded before the wanted stretch, since each packet leans on those before it
_GAP = 0.05  # seconds; a longer jump in the time stamps is a drop-out, and is filled with silence


class Track(NamedTuple):
    path: Path
    rate: int
    channels: int
    length: int  # samples
    origin: float  # the time stamp of the first sample, in seconds
    depth: str  # the WAV subtype of a lossless track, or ""


@contextmanager
def _opened(path: Path) -> Iterator[tuple[Any, Any]]:
    with av.open(f"file:{path}", container_options=_OPTIONS, metadata_errors="ignore") as container:
        if not container.streams.audio:
            raise InputError(f"{path} has no sound track; export it again with its sound")
        track = max(container.streams.audio, key=lambda one: bool(one.disposition & Disposition.default))
        if track.codec_context is None:
            raise InputError(f"the sound of {path} is in an unknown codec; export it again as WAV or FLAC")
        track.codec_context.thread_count = 1
        yield container, track


def probe(path: Path) -> Track | None:
    """Return the sound track that a player takes, or None if FFmpeg cannot read the file."""
    status = path.stat()
    return _probe(path, status.st_size, status.st_mtime_ns)


@lru_cache(maxsize=16)
def _probe(path: Path, _size: int, _time: int) -> Track | None:
    """Measure the track by its packets: an .aac header only guesses the length, and a browser's .webm has none."""
    try:
        with _opened(path) as (container, track):
            first, end = None, 0
            for packet in container.demux(track):
                first = first or next(iter(_decoded(packet)), None)
                if packet.pts is not None:
                    end = max(end, packet.pts + (packet.duration or 0))
            if first is None:
                return None
            origin = min([first.time or 0.0, *_video_starts(container)])
            length = round((float(end * track.time_base) - origin) * first.sample_rate)
            return Track(path, first.sample_rate, len(first.layout.channels), length, origin, _depth(track, first))
    except av.FFmpegError:
        return None


def _video_starts(container: Any) -> list[float]:
    videos = (video for video in container.streams.video if not video.disposition & Disposition.attached_pic)
    return [float(video.start_time * video.time_base) for video in videos if video.start_time is not None]


def _decoded(packet: Any) -> list[Any]:
    """Decode a packet. Where two MP3 files were joined, the second file's tag is a packet that gives no frames."""
    try:
        return packet.decode()
    except av.InvalidDataError:
        if packet.stream.codec_context.name.startswith("mp3"):
            return []
        raise


def _depth(track: Any, frame: Any) -> str:
    codec, header = track.codec_context.name, track.codec_context.extradata or b""
    if not codec.startswith(("pcm_s", "pcm_u8", "pcm_f", "alac", "flac")):
        return ""
    if frame.format.name.startswith(("flt", "dbl")):
        return "FLOAT"
    if frame.format.bits < 32:
        return "PCM_16" if frame.format.bits == 16 else "PCM_U8"
    return "PCM_32" if "32" in codec or (codec == "alac" and header[17:18] == bytes([32])) else "PCM_24"


def decode(track: Track, block: int, start: int, stop: int, dtype: str) -> Iterator[NDArray[Any]]:
    """Yield exactly samples `start` to `stop`, in blocks of shape (at most `block`, channels)."""
    pieces = _pieces(track, start, dtype)
    position, piece = next(pieces, (stop, None))
    for first in range(start, stop, block):
        last = min(first + block, stop)
        samples = np.zeros((last - first, track.channels), dtype)
        while piece is not None and position < last:
            low, high = max(position, first), min(position + len(piece), last)
            if low < high:
                samples[low - first : high - first] = piece[low - position : high - position]
            if position + len(piece) > last:
                break
            position, piece = next(pieces, (stop, None))
        yield samples


def _pieces(track: Track, start: int, dtype: str) -> Iterator[tuple[int, NDArray[Any] | None]]:
    """Yield the position and the samples (samples, channels) of each decoded frame, from `start` or earlier."""
    try:
        with _opened(track.path) as (container, stream):
            if (seconds := start / track.rate - _WARM_UP) > 0:
                container.seek(int((track.origin + seconds) / stream.time_base), stream=stream)
            interleave = av.AudioResampler(format="flt" if dtype == "float32" else "s32")
            position, gap = None, 0 if container.format.name == "mp3" else _GAP  # MP3's stamps are exact
            for frame in (frame for packet in container.demux(stream) for frame in _decoded(packet)):
                if (frame.sample_rate, len(frame.layout.channels)) != (track.rate, track.channels):
                    raise InputError(f"{track.path} changes its rate or channels midway; export it again as WAV")
                stamp = round(((frame.time or 0.0) - track.origin) * track.rate)
                if position is None or stamp > position + gap * track.rate:
                    position = stamp
                for converted in interleave.resample(frame):
                    yield position, converted.to_ndarray().reshape(-1, track.channels)
                    position += converted.samples
    except av.FFmpegError as error:
        raise InputError(f"the recording {track.path} is damaged ({error.strerror}); export it again") from None
