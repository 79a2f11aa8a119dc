"""No recording is read short, from another track than a player's, or at other times."""

import io

import av
import numpy as np
import pytest
import soundfile

from inritsu.errors import InputError
from inritsu.kaldi.datadir import Source
from inritsu.signal.audio import RATE, duration, read_audio


def tone(hertz, seconds):
    return (0.3 * np.sin(2 * np.pi * hertz * np.arange(int(seconds * RATE)) / RATE)).astype("float32")


def pitch(samples):
    return round(np.abs(np.fft.rfft(samples)).argmax() * RATE / len(samples), -1)


def encoded(samples, kind, **options):
    buffer = io.BytesIO()
    soundfile.write(buffer, samples, RATE, format=kind, **options)
    return buffer.getvalue()


def mux(container, track, samples, start=0):
    frame = av.AudioFrame.from_ndarray(samples[None], format="flt", layout="mono")
    frame.sample_rate, frame.pts = RATE, int(start * RATE)
    container.mux([*track.encode(frame), *track.encode(None)])


def test_a_variable_rate_mp3_with_no_length_in_its_header(tmp_path):
    noise = np.random.default_rng(0).normal(0, 0.2, RATE).astype("float32")
    whole = encoded(
        np.concatenate([noise, tone(200, 6), tone(500, 2)]), "MP3", bitrate_mode="VARIABLE", compression_level=0.1
    )
    (tmp_path / "a.mp3").write_bytes(whole.replace(b"Xing", b"\0\0\0\0", 1))
    assert abs(soundfile.info(tmp_path / "a.mp3").duration - 9) > 1
    assert duration(Source(str(tmp_path / "a.mp3"))) == pytest.approx(9, abs=0.3)
    assert pitch(read_audio(Source(str(tmp_path / "a.mp3"), 7.5, 8.5))) == 500


@pytest.mark.parametrize(("kind", "between"), [("MP3", b""), ("MP3", b"ID3\4\0\0\0\0\0\x40" + bytes(64))])
def test_files_joined_by_cat_are_read_whole(tmp_path, kind, between):
    path = tmp_path / f"a.{kind}"
    path.write_bytes(encoded(tone(200, 3), kind) + between + encoded(tone(500, 4), kind))
    samples = read_audio(Source(str(path)))
    assert len(samples) / RATE == pytest.approx(7, abs=0.3)
    assert (pitch(samples[: 2 * RATE]), pitch(samples[-2 * RATE :])) == (200, 500)
    assert pitch(read_audio(Source(str(path), 5, 6))) == 500


@pytest.mark.parametrize("kind", ["WAV", "FLAC", "OGG"])
def test_other_joined_files_are_refused(tmp_path, kind):
    (tmp_path / "a").write_bytes(2 * encoded(tone(200, 3), kind))
    with pytest.raises(InputError, match="does not cover all of it"):
        duration(Source(str(tmp_path / "a")))


def test_the_default_track_is_read(tmp_path):
    with av.open(tmp_path / "a.mp4", "w") as container:
        tracks = [container.add_stream("aac", RATE, layout="mono") for _ in range(2)]
        tracks[1].disposition = av.stream.Disposition.default.value
        for track, hertz in zip(tracks, (200, 500), strict=True):
            mux(container, track, tone(hertz, 1))
    assert pitch(read_audio(Source(str(tmp_path / "a.mp4")))) == 500


@pytest.mark.parametrize("name", ["a.mp4", "a.mkv"])
def test_sound_that_starts_after_its_video_keeps_a_players_times(tmp_path, name):
    with av.open(tmp_path / name, "w") as container:
        video = container.add_stream("mpeg4", 2, width=16, height=16)
        track = container.add_stream("aac", RATE, layout="mono")
        for _ in range(6):
            container.mux(video.encode(av.VideoFrame.from_ndarray(np.zeros((16, 16, 3), "uint8"))))
        container.mux(video.encode(None))
        mux(container, track, tone(300, 1), start=1.5)
    samples = read_audio(Source(str(tmp_path / name)))
    assert np.flatnonzero(np.abs(samples) > 0.1)[0] / RATE == pytest.approx(1.5, abs=0.02)
