import numpy as np
import pytest
import soundfile

from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import RATE, duration, read_audio


def tone(rate, seconds=0.5):
    return 0.5 * np.sin(2 * np.pi * 440 * np.arange(round(rate * seconds)) / rate)


@pytest.mark.parametrize(
    ("kind", "subtype", "rate", "gains"),
    [
        ("WAV", "PCM_U8", 8000, [1]),
        ("WAV", "PCM_24", 96000, [1, 1]),
        ("WAV", "PCM_32", 44100, [1, -1]),
        ("WAV", "FLOAT", 48000, [1]),
        ("FLAC", "PCM_16", 22050, [1]),
        ("OGG", "VORBIS", 44100, [1]),
        ("MP3", "MPEG_LAYER_III", 44100, [1]),
        ("NIST", "PCM_16", 16000, [1]),
    ],
)
def test_every_format_gives_the_same_samples(tmp_path, kind, subtype, rate, gains):
    soundfile.write(tmp_path / "a.WAV", np.outer(tone(rate), gains), rate, subtype, format=kind)
    samples = read_audio(Source(str(tmp_path / "a.WAV")))
    assert len(samples) == RATE // 2
    assert np.abs(samples - tone(RATE))[800:-800].mean() < 0.02


def test_segments_of_a_command(tmp_path):
    soundfile.write(tmp_path / "a b.wav", tone(RATE, 1), RATE)
    source = Source(f"cat '{tmp_path}/a b.wav' |", 0.25, 0.5)
    np.testing.assert_allclose(read_audio(source), tone(RATE, 1)[4000:8000], atol=1e-4)
    with pytest.raises(InputError, match="segment ends after"):
        duration(source._replace(end=3))
    with pytest.raises(InputError, match="failed with status 1"):
        duration(Source("false |"))


@pytest.mark.parametrize(
    ("samples", "message"),
    [
        (np.zeros(8000), "is silent"),
        (np.zeros(0), "too short"),
        (np.full(8000, np.nan), "not numbers"),
        (np.zeros(8000 * 660), "`segments`"),
    ],
)
def test_useless_recordings(tmp_path, samples, message):
    soundfile.write(tmp_path / "a.wav", samples, 8000, "FLOAT")
    with pytest.raises(InputError, match=message):
        read_audio(Source(str(tmp_path / "a.wav")))
