"""Reading and writing recordings."""

import io
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import soundfile
import soxr

from inritsu.arrays import Floats
from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.storage.files import replacing
from inritsu.utterance import FRAME_SHIFT

RATE = 16000  # all analysis is done at this rate
HOP = round(RATE * FRAME_SHIFT)
EXTENSIONS = (".wav", ".flac", ".ogg", ".opus", ".mp3", ".sph", ".nist", ".aif", ".aiff", ".raw")
MIN_SECONDS, MAX_SECONDS = 0.1, 610.0  # ten minutes, and a little grace
_BLOCK = 1 << 20  # samples read at a time, so that only the mono copy at RATE is ever whole
_CANCELLING = 0.1  # if the channels' mean has less than this share of their power, they are out of phase


def command_output(command: str, folder: Path | None = None) -> bytes:
    """Run a `wav.scp` value that ends in `|`. Only a user's own wav.scp has those: ours end in a file's extension."""
    shell = ["bash", "-o", "pipefail", "-c", command.removesuffix("|")]
    done = subprocess.run(shell, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip()[-200:]
        raise InputError(f'the command "{command}" failed with status {done.returncode} ({said}); correct wav.scp')
    return done.stdout


@contextmanager
def _opened(source: Source) -> Iterator[tuple[soundfile.SoundFile, int]]:
    """The file at the start of the stretch, and the number of samples in that."""
    name = source.location
    try:
        with soundfile.SoundFile(io.BytesIO(command_output(name)) if source.is_command else name) as file:
            start = round(source.start * file.samplerate)
            stop = file.frames if source.end is None else round(source.end * file.samplerate)
            if start > file.frames or stop > file.frames + file.samplerate // 2:  # the slack that Kaldi allows
                raise InputError(f"its segment ends after {name} does; correct the file `segments`")
            if start:
                file.seek(start)
            yield file, min(stop, file.frames) - start
    except soundfile.LibsndfileError as error:
        cause = error.error_string.rstrip(".") if source.is_command or Path(name).exists() else "no such file"
        raise InputError(f"cannot read the recording {name} ({cause}); export it again as WAV or FLAC") from None


def _checked_seconds(source: Source, seconds: float) -> float:
    if seconds < MIN_SECONDS:
        raise InputError(f"the recording {source.location} is empty or too short ({seconds:.2f} s); replace it")
    if seconds > MAX_SECONDS:
        raise InputError(
            f"the recording {source.location} lasts {seconds / 60:.1f} minutes, and the most is ten;"
            " cut it into sentences, or list them in a Kaldi `segments` file"
        )
    return seconds


def duration(source: Source) -> float:
    """The length in seconds, from the header, if it is one that can be labelled."""
    with _opened(source) as (file, count):
        return _checked_seconds(source, count / file.samplerate)


def read_audio(source: Source, rate: int = RATE) -> Floats:
    """Mono samples at this rate."""
    with _opened(source) as (file, count):
        _checked_seconds(source, count / file.samplerate)
        stream = soxr.ResampleStream(file.samplerate, rate, file.channels) if file.samplerate != rate else None
        blocks = []
        for start in range(0, count, _BLOCK):
            block = file.read(min(_BLOCK, count - start), dtype="float32", always_2d=True)
            blocks.append(stream.resample_chunk(block, last=start + _BLOCK >= count) if stream else block)
    channels = np.concatenate(blocks)
    if not np.isfinite(channels).all():
        raise InputError(f"the recording {source.location} has samples that are not numbers; export it again")
    _checked_seconds(source, len(channels) / rate)
    if not np.ptp(channels, axis=0).any():
        raise InputError(f"the recording {source.location} is silent; replace or remove it")
    mono = channels.mean(axis=1)
    return (
        mono if mono.var() >= _CANCELLING * channels.var(axis=0).mean() else channels[:, channels.var(axis=0).argmax()]
    )


def plays_in_browsers(source: Source) -> bool:
    if source.is_command:
        return False
    with _opened(source) as (file, _):
        wave = file.format in ("WAV", "WAVEX") and file.subtype.startswith(("PCM", "FLOAT"))
        return wave or file.format in ("FLAC", "OGG", "MP3")


def resample(samples: Floats, rate: int) -> Floats:
    return samples if rate == RATE else soxr.resample(samples, rate, RATE)


def write_audio(path: Path, samples: Floats, rate: int = RATE) -> None:
    """A 16-bit WAV file, turned down if it would clip."""
    wave = io.BytesIO()  # so that a full disk is an OSError like any other
    soundfile.write(wave, samples / max(1.0, np.abs(samples).max(initial=0)), rate, "PCM_16", format="WAV")
    with replacing(path) as temporary:
        temporary.write_bytes(wave.getvalue())


def frame_count(samples: Floats) -> int:
    return len(samples) // HOP


def sampling_rate(source: Source) -> int:
    with _opened(source) as (file, _):
        return int(file.samplerate)
