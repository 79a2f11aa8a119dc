"""Reading and writing recordings."""

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile
import soxr
from numpy.typing import ArrayLike

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.signal.stream import MEDIA_FILES, SOUND_FILES, Stream, open_stream
from inritsu.storage.files import replacing
from inritsu.utterance import FRAME_SHIFT

RATE = 16000  # all analysis is done at this rate
HOP = round(RATE * FRAME_SHIFT)
EXTENSIONS = (*SOUND_FILES, *MEDIA_FILES)
MIN_SECONDS, MAX_SECONDS = 0.1, 610.0  # ten minutes, and a little grace
_MIN_RATE, _MAX_RATE = 4000, 384_000
_MAX_CHANNELS = 64
_CANCELLING = 0.1  # channels whose mean has less than this share of their power are out of phase


def _checked_seconds(what: str, seconds: float) -> float:
    if seconds < MIN_SECONDS:
        raise InputError(f"{what} is empty or too short ({seconds:.2f} s); replace it")
    if seconds > MAX_SECONDS:
        raise InputError(
            f"{what} lasts {seconds / 60:.1f} minutes, and the limit is ten;"
            " to have it cut into sentences, use `inritsu init` with --split"
        )
    return seconds


def duration(source: Source) -> float:
    """Return the recording's length in seconds from its header, and refuse a recording too short or too long."""
    with open_stream(source) as stream:
        return _checked_seconds(f"the recording {source.location}", stream.seconds)


def read_audio(source: Source, rate: int = RATE, channel: int | None = None) -> Floats:
    """Read mono samples at `rate`, from one channel or all mixed. Only the resampled copy is ever whole in memory."""
    what = f"the recording {source.location}"
    with open_stream(source) as whole:
        stream = whole if channel is None else whole.channel(channel)
        _checked_seconds(what, stream.seconds)
        nothing = np.zeros((0, stream.channels), np.float32)
        if stream.rate == rate:
            blocks = [nothing, *stream.blocks()]
        else:
            resampler = soxr.ResampleStream(stream.rate, rate, stream.channels)
            blocks = [*map(resampler.resample_chunk, stream.blocks()), resampler.resample_chunk(nothing, last=True)]
    return _checked_mono(what, np.concatenate(blocks), rate)


def mono_blocks(stream: Stream) -> Iterator[Floats]:
    """Yield a recording of any length as mono blocks at RATE."""
    resampler = soxr.ResampleStream(stream.rate, RATE, 1)
    for block in stream.blocks():
        yield resampler.resample_chunk(np.nan_to_num(_mono(block), posinf=0, neginf=0))
    yield resampler.resample_chunk(np.zeros(0, np.float32), last=True)


def excerpt(stream: Stream, start: float, end: float) -> bytes:
    """Return a WAV file of the samples between these times, with the stream's own rate, channels and depth."""
    is_exact = stream.lossless and stream.subtype != "FLOAT"
    blocks = stream.blocks(round(start * stream.rate), round(end * stream.rate), "int32" if is_exact else "float32")
    wave = io.BytesIO()
    with soundfile.SoundFile(wave, "w", stream.rate, stream.channels, stream.subtype, format="WAV") as file:
        for block in blocks:
            file.write(block)
    return wave.getvalue()


def from_array(samples: ArrayLike, own_rate: float, rate: int = RATE) -> Floats:
    """Return what `read_audio` would give for a file of these samples.

    The samples may be floats or PCM integers, of shape (samples,), (samples, channels) or (channels, samples).
    """
    what = "the audio"
    try:
        array = np.asarray(samples)
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(f"{what} is not an array of samples ({error}); pass a NumPy array") from None
    if array.dtype.kind not in "fiu" or array.ndim not in (1, 2):
        raise InputError(f"{what} is {array.dtype} of shape {array.shape}; pass floats or integers, in 1 or 2 axes")
    if not isinstance(own_rate, int | float | np.integer | np.floating) or not _MIN_RATE <= own_rate <= _MAX_RATE:
        raise InputError(f"{own_rate!r:.40} is no sampling rate; pass (samples, rate), with the rate in Hz")
    channels = array[:, None] if array.ndim == 1 else array.T if array.shape[0] < array.shape[1] else array
    _checked_seconds(what, len(channels) / own_rate if channels.size else 0)
    if channels.shape[1] > _MAX_CHANNELS:
        raise InputError(f"{what} has the shape {array.shape}; pass one recording, as (samples, channels)")
    channels = _within_one(channels)
    return _checked_mono(what, channels if own_rate == rate else soxr.resample(channels, own_rate, rate), rate)


def _within_one(samples: np.ndarray) -> Floats:
    """Scale samples to about ±1.

    Wide integers and floats often hold 16-bit values, as a list's or Open JTalk's do, so the peak sets the scale.
    """
    if samples.dtype.kind == "u":
        middle = 2.0 ** (8 * samples.itemsize - 1)
        return np.ascontiguousarray(samples / middle - 1, np.float32)
    peak = max(float(samples.max()), -float(samples.min()))
    if samples.dtype.kind == "f" and not peak > 64:
        scale = 1
    elif samples.itemsize == 1:
        scale = 2**7
    else:
        scale = next((2**bits for bits in (15, 23) if peak <= 2 ** (bits + 1)), 2**31)
    return np.ascontiguousarray(samples / scale, np.float32)


def _checked_mono(what: str, channels: Floats, rate: int) -> Floats:
    """Mix (samples, channels) down to mono, and refuse audio that is not finite, silent, too short or too long."""
    if not np.isfinite(channels).all():
        raise InputError(f"{what} has samples that are not numbers; export it again")
    _checked_seconds(what, len(channels) / rate)
    if not np.ptp(channels, axis=0).any():
        raise InputError(f"{what} is silent; replace or remove it")
    return _mono(channels)


def _mono(channels: Floats) -> Floats:
    if channels.shape[1] == 1:
        return channels[:, 0]
    mono, powers = channels.mean(axis=1), channels.var(axis=0)
    return mono if mono.var() >= _CANCELLING * powers.mean() else channels[:, powers.argmax()]


def plays_in_browsers(source: Source) -> bool:
    if source.is_command:
        return False
    with open_stream(source) as stream:
        return stream.format in ("FLAC", "OGG", "MP3") or (stream.format in ("WAV", "WAVEX") and stream.lossless)


def resample(samples: Floats, rate: int) -> Floats:
    return samples if rate == RATE else soxr.resample(samples, rate, RATE)


def to_wave(samples: Floats, rate: int = RATE) -> bytes:
    """Return the bytes of a 16-bit WAV file, turned down if the samples would clip."""
    wave = io.BytesIO()
    soundfile.write(wave, samples / max(1.0, np.abs(samples).max(initial=0)), rate, "PCM_16", format="WAV")
    return wave.getvalue()


def write_audio(path: Path, samples: Floats, rate: int = RATE) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(to_wave(samples, rate))  # not by soundfile, so that a full disk is an OSError


def frame_count(samples: Floats) -> int:
    return len(samples) // HOP


def sampling_rate(source: Source) -> int:
    with open_stream(source) as stream:
        return stream.rate
