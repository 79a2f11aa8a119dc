"""Recordings of any supported kind and any length, read block by block at their own rate."""

import io
import subprocess
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal

import soundfile
import soxr
from numpy.typing import NDArray

from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.signal.lengths import header_misleads, require_one_piece

SOUND_FILES = (".wav", ".flac", ".ogg", ".opus", ".mp3", ".sph", ".nist", ".aif", ".aiff", ".raw")
MEDIA_FILES = (".m4a", ".mp4", ".webm", ".aac", ".caf", ".m4b", ".mov", ".mkv", ".mka")
BLOCK = 1 << 18  # samples of each channel

SampleType = Literal["float32", "int32"]
Samples = NDArray[Any]  # (samples, channels)
_Read = Callable[[int, int, SampleType], Iterator[Samples]]  # yields the blocks from one sample to another
_SLACK = 0.1  # seconds by which two decoders may differ on a recording's length


@dataclass(frozen=True)
class Stream:
    """An open recording, or the stretch of it that a `Source` names."""

    rate: int
    channels: int
    length: int  # samples of each channel
    format: str  # libsndfile's name for the kind of file, or "MEDIA" for one that FFmpeg reads
    subtype: str  # the WAV subtype that keeps its depth: PCM_U8, PCM_16, PCM_24, PCM_32 or FLOAT. Lossy ones get PCM_16
    lossless: bool
    _offset: int
    _read: _Read

    @property
    def seconds(self) -> float:
        return self.length / self.rate

    def blocks(self, start: int = 0, stop: int | None = None, dtype: SampleType = "float32") -> Iterator[Samples]:
        """Yield samples `start` to `stop`, in blocks of (at most BLOCK, channels). Finish one pass before the next.

        Floats are within ±1, and exact up to 24 bits. "int32" fills its whole range, and is for copying PCM_32.
        """
        stop = self.length if stop is None else min(stop, self.length)
        return self._read(self._offset + start, self._offset + stop, dtype) if start < stop else iter(())

    def channel(self, number: int) -> "Stream":
        """Return a stream of one channel, counted from 0."""

        def read(start: int, stop: int, dtype: SampleType) -> Iterator[Samples]:
            return (block[:, [number]] for block in self._read(start, stop, dtype))

        return replace(self, channels=1, _read=read)


def command_output(command: str, folder: Path | None = None) -> bytes:
    """Run a `wav.scp` command that ends in `|`, and return its output. Only a user's own wav.scp has commands."""
    shell = ["bash", "-o", "pipefail", "-c", command.removesuffix("|")]
    done = subprocess.run(shell, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()[-200:]
        raise InputError(f'the command "{command}" failed with status {done.returncode} ({said}); correct wav.scp')
    return done.stdout


def unreadable(name: str, cause: str) -> InputError:
    return InputError(f"cannot read the recording {name} ({cause}); export it again as WAV or FLAC")


@contextmanager
def open_stream(source: Source) -> Iterator[Stream]:
    """Open a recording of any length, with libsndfile if that knows the format, and otherwise with FFmpeg."""
    name = source.location
    if not source.is_command:
        if not Path(name).is_file():
            raise unreadable(name, "no such file")
        require_one_piece(Path(name))
    try:
        file = soundfile.SoundFile(io.BytesIO(command_output(name)) if source.is_command else name)
    except (soundfile.LibsndfileError, TypeError) as error:  # the TypeError is for a .raw file, which has no header
        cause = getattr(error, "error_string", "it has no header").rstrip(".")
        if source.is_command:
            raise unreadable(name, cause) from None
        yield _media_stream(source, cause)
        return
    with file:
        if not source.is_command and header_misleads(Path(name), file.format, file.frames, file.samplerate):
            stream = _media_stream(source, "its header does not give its length")
            is_alike = (stream.rate, stream.channels) == (file.samplerate, file.channels)
            second = partial(_read_sound_file, name, file)
            yield replace(stream, _read=partial(_read_by_either, stream._read, second)) if is_alike else stream
            return
        lossless = file.subtype in _DEPTHS
        subtype = _DEPTHS.get(file.subtype, "FLOAT" if file.subtype == "DOUBLE" else "PCM_16")
        offset, length = _stretch(source, file.samplerate, file.frames)
        read: _Read = partial(_read_sound_file, name, file)
        if not source.is_command:
            read = partial(_read_by_either, read, partial(_read_by_ffmpeg, Path(name), file.samplerate, file.channels))
        yield Stream(file.samplerate, file.channels, length, file.format, subtype, lossless, offset, read)


_DEPTHS = {
    "PCM_S8": "PCM_U8", "PCM_U8": "PCM_U8", "PCM_16": "PCM_16", "PCM_24": "PCM_24", "PCM_32": "PCM_32",
    "ALAC_16": "PCM_16", "ALAC_20": "PCM_24", "ALAC_24": "PCM_24", "ALAC_32": "PCM_32",
    "FLOAT": "FLOAT",
}  # fmt: skip


def _media_stream(source: Source, cause: str) -> Stream:
    from inritsu.signal import media  # FFmpeg is slow to load

    if (track := media.probe(Path(source.location))) is None:
        raise unreadable(source.location, cause)
    offset, length = _stretch(source, track.rate, track.length)
    read = partial(media.decode, track, BLOCK)
    return Stream(track.rate, track.channels, length, "MEDIA", track.depth or "PCM_16", bool(track.depth), offset, read)


def _stretch(source: Source, rate: int, length: int) -> tuple[int, int]:
    """Return the first sample of the source's segment, and the segment's length in samples."""
    start, stop = round(source.start * rate), length if source.end is None else round(source.end * rate)
    if start > length or stop > length + rate // 2:  # the slack that Kaldi allows
        raise InputError(f"its segment ends after {source.location} does; correct the file `segments`")
    return start, min(stop, length) - start


def _read_by_either(first: _Read, second: _Read, start: int, stop: int, dtype: SampleType) -> Iterator[Samples]:
    """Yield the samples from the first decoder, and from wherever that fails or stops short, from the second.

    If the second decoder cannot give the rest either, the error is the first decoder's.
    """
    fault = None
    try:
        for block in first(start, stop, dtype):
            start += len(block)
            yield block
    except InputError as error:
        fault = error
    with suppress(InputError):
        for block in second(start, stop, dtype) if start < stop else ():
            start += len(block)
            yield block
    if fault and start < stop:
        raise fault


def _read_by_ffmpeg(
    path: Path, rate: int, channels: int, start: int, stop: int, dtype: SampleType
) -> Iterator[Samples]:
    """Yield samples as libsndfile would, or none if the file ends before they do. FFmpeg gives Opus only at 48 kHz."""
    from inritsu.signal import media  # FFmpeg is slow to load

    track = media.probe(path)
    if track is None or track.channels != channels or track.length / track.rate < stop / rate - _SLACK:
        return
    if track.rate == rate:
        yield from media.decode(track, BLOCK, start, stop, dtype)
        return
    resampler, left = soxr.ResampleStream(track.rate, rate, channels, dtype), stop - start
    beyond = round((stop / rate + 1) * track.rate)  # the resampler holds back the end of what it is given
    for block in media.decode(track, BLOCK, round(start * track.rate / rate), beyond, dtype):
        if len(samples := resampler.resample_chunk(block)[:left]):
            left -= len(samples)
            yield samples


def _read_sound_file(
    name: str, file: soundfile.SoundFile, start: int, stop: int, dtype: SampleType
) -> Iterator[Samples]:
    try:
        if start or file.tell():
            file.seek(start)
        for at in range(start, stop, BLOCK):
            if len(block := file.read(min(BLOCK, stop - at), dtype=dtype, always_2d=True)):
                yield block
    except soundfile.LibsndfileError as error:
        raise unreadable(name, error.error_string.rstrip(".")) from None
