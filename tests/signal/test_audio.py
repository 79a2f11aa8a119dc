import av
import numpy as np
import pytest
import soundfile

from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import RATE, duration, from_array, read_audio
from inritsu.signal.stream import open_stream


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
        (np.zeros(8000 * 660), "--split"),
    ],
)
def test_useless_recordings(tmp_path, samples, message):
    soundfile.write(tmp_path / "a.wav", samples, 8000, "FLOAT")
    with pytest.raises(InputError, match=message):
        read_audio(Source(str(tmp_path / "a.wav")))


def encode(path, codec, rate, samples):
    """`samples` has the shape (2, samples)."""
    with av.open(str(path), "w") as container:
        track = container.add_stream(codec, rate=rate, layout="stereo")
        frame = av.AudioFrame.from_ndarray(samples.astype(np.float32), format="fltp", layout="stereo")
        frame.sample_rate, frame.pts = rate, 0
        container.mux([*track.encode(frame), *track.encode(None)])


@pytest.mark.parametrize(
    ("name", "codec", "rate", "subtype", "delay"),
    [
        ("a.m4a", "aac", 44100, "PCM_16", 0),
        ("a.mp4", "aac", 48000, "PCM_16", 0),
        ("a.webm", "libopus", 48000, "PCM_16", 0),
        ("a.aac", "aac", 48000, "PCM_16", 1024),  # such a file cannot say what its encoder added
        ("a.m4a", "alac", 44100, "PCM_24", 0),
        ("a.caf", "pcm_s24le", 44100, "PCM_24", 0),
    ],
)
def test_media_keep_their_times(tmp_path, monkeypatch, name, codec, rate, subtype, delay):
    monkeypatch.setattr("inritsu.signal.stream.BLOCK", 5000)
    time = np.arange(3 * rate) / rate
    sweep = 0.5 * np.sin(2 * np.pi * (100 + 50 * time) * time)
    encode(tmp_path / name, codec, rate, np.outer([1, 0.5], sweep))
    source = Source(str(tmp_path / name))
    with open_stream(source) as stream:
        assert (stream.rate, stream.channels, stream.subtype) == (rate, 2, subtype)
        assert 0 <= stream.seconds - 3 < 0.05
        blocks = list(stream.blocks())
        assert (max(map(len, blocks)), sum(map(len, blocks))) == (5000, stream.length)
        assert np.abs(np.concatenate(blocks)[delay : delay + len(sweep), 0] - sweep).mean() < 0.02
        late = np.concatenate(list(stream.blocks(2 * rate + delay, 2 * rate + delay + 9000)))
        shifts = range(-48, 49) if name == "a.webm" else [0]  # its time stamps are in milliseconds
        assert min(np.abs(late[:, 0] - sweep[2 * rate + shift :][:9000]).mean() for shift in shifts) < 0.02
    assert len(read_audio(source)) == pytest.approx(duration(source) * RATE, abs=1)


@pytest.mark.parametrize("content", [b"", b"not audio", b"ffconcat version 1.0\nfile a.wav\n"])
def test_what_only_has_the_name_of_media(tmp_path, content):
    soundfile.write(tmp_path / "a.wav", tone(RATE), RATE)
    (tmp_path / "b.m4a").write_bytes(content)
    with pytest.raises(InputError, match=r"cannot read the recording .*b\.m4a"):
        read_audio(Source(str(tmp_path / "b.m4a")))


@pytest.mark.parametrize(
    "samples",
    [
        tone(44100),
        tone(44100) * 32768,
        (tone(44100) * 32768).astype(np.int16),
        (tone(44100) * 32768).astype(int).tolist(),
        (tone(44100) * 2**31).astype(np.int32),
        (tone(44100) * 128 + 128.5).astype(np.uint8),
        np.outer([1, 1], tone(44100)),
        np.outer(tone(44100), [1, -1]),
    ],
)
def test_arrays(samples):
    assert np.abs(from_array(samples, 44100) - tone(RATE))[800:-800].max() < 0.01


@pytest.mark.parametrize(
    ("samples", "rate", "message"),
    [
        (np.zeros(8000, np.int16), 8000, "is silent"),
        ([], 8000, "too short"),
        (np.full(8000, np.nan), 8000, "not numbers"),
        ("a.wav", 8000, "floats or integers"),
        (tone(RATE), 16, "no sampling rate"),
    ],
)
def test_useless_arrays(samples, rate, message):
    with pytest.raises(InputError, match=message):
        from_array(samples, rate)
