"""Where one decoder fails, the other goes on."""

import numpy as np
import pytest
import soundfile

from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.signal import stream
from inritsu.signal.audio import read_audio

RATE = 16000
SWEEP = 0.5 * np.sin(2 * np.pi * np.cumsum(np.linspace(200, 900, 3 * RATE)) / RATE)


@pytest.mark.parametrize("name", ["a.flac", "a.opus"])  # FFmpeg gives this Opus file at another rate than libsndfile
@pytest.mark.parametrize("good_blocks", [0, 2])
def test_ffmpeg_goes_on_from_where_libsndfile_fails(tmp_path, monkeypatch, name, good_blocks):
    kind = {"format": "OGG", "subtype": "OPUS"} if name == "a.opus" else {}
    soundfile.write(path := tmp_path / name, SWEEP, RATE, **kind)
    whole, read, calls = read_audio(Source(str(path))), soundfile.SoundFile.read, []

    def failing(*arguments, **options):
        calls.append(1)
        if len(calls) > good_blocks:
            raise soundfile.LibsndfileError(3)
        return read(*arguments, **options)

    monkeypatch.setattr(stream, "BLOCK", 10_000)
    monkeypatch.setattr(soundfile.SoundFile, "read", failing)
    rescued = read_audio(Source(str(path)))
    assert len(rescued) == len(whole)
    assert np.corrcoef(rescued, whole)[0, 1] > 0.99


def test_a_file_that_is_cut_off_is_not_filled_with_silence(tmp_path):
    soundfile.write(path := tmp_path / "a.flac", SWEEP, RATE)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    with pytest.raises(InputError, match="cannot read the recording"):
        read_audio(Source(str(path)))
