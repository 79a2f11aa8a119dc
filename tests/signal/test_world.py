import numpy as np
import pytest
import soundfile
from scipy.signal import lfilter, welch

from inritsu.kaldi.datadir import Source
from inritsu.signal import native, world
from inritsu.signal.audio import read_audio
from inritsu.signal.world import Vocoder, VocoderFeatures


def vowel(rate, noise=0.0):
    """Half a second at 200 Hz, with a formant at 1 kHz."""
    times, radius = np.arange(rate // 2) / rate, np.exp(-np.pi * 300 / rate)
    source = sum(np.cos(2 * np.pi * hertz * times) for hertz in range(200, rate // 2, 200))
    source += noise * source.std() * np.random.default_rng(0).normal(size=len(times))
    samples = lfilter([1], [1, -2 * radius * np.cos(2 * np.pi * 1000 / rate), radius**2], source)
    return 0.5 * samples / np.abs(samples).max()


def test_cepstra_are_sptks_of_worlds_spectrum():
    samples, f0 = vowel(16000, 0.1), np.full(100, 200.0)
    power = native.world().cheaptrick(samples, f0, (np.arange(100) + 0.5) * 0.005, 16000)
    found = Vocoder(16000, 80, 40).encode(samples, f0).cepstra
    np.testing.assert_allclose(found, native.sptk().sp2mc(power, 39, 0.41), atol=1e-4)


@pytest.mark.parametrize(("rate", "hop"), [(8000, 40), (16000, 80), (16000, 160), (22050, 110), (48000, 240)])
def test_a_vowel_keeps_its_length_level_pitch_and_formant(rate, hop):
    vocoder, samples = Vocoder(rate, hop, 40), vowel(rate)
    features = vocoder.encode(samples, np.full(100, 200.0))
    assert features.to_matrix().shape == (len(samples) // hop, 46)
    again = vocoder.decode(VocoderFeatures.from_matrix(features.to_matrix()))
    assert len(again) == len(samples) // hop * hop
    assert again.std() == pytest.approx(samples.std(), rel=0.15)
    hertz, power = welch(again, rate, nperseg=rate // 10)
    assert hertz[power.argmax()] == pytest.approx(1000, abs=10)
    assert np.median(native.world().dio(again, rate)[0]) == pytest.approx(200, rel=0.01)


def test_noise_raises_every_band_and_unvoiced_frames_are_bridged():
    f0 = np.full(100, 200.0)
    f0[40:50] = 0
    clean, noisy = (Vocoder(16000, 80, 40).encode(vowel(16000, noise), f0) for noise in (0.01, 1))
    assert (noisy.bands.mean(axis=0) > clean.bands.mean(axis=0)).all()
    assert np.array_equal(np.isnan(clean.log_f0[:, 0]), f0 == 0)
    assert clean.bands[40:50, 0].max() <= clean.bands[[39, 50], 0].max()


def test_digital_silence_and_wild_f0_give_numbers():
    features = Vocoder(8000, 40, 25).encode(np.zeros(4000), np.r_[np.zeros(40), np.full(30, 30), np.full(29, 3900)])
    assert np.isfinite(features.cepstra).all()
    assert np.isfinite(features.bands).all()


def test_blocks_leave_no_seam(monkeypatch):
    samples, f0 = vowel(16000, 0.1), np.full(100, 200.0)
    whole = Vocoder(16000, 80, 40).encode(samples, f0).to_matrix()
    monkeypatch.setattr(world, "_BLOCK", 30)
    np.testing.assert_allclose(Vocoder(16000, 80, 40).encode(samples, f0).to_matrix(), whole, atol=0.05)  # D4C dithers


def test_a_high_rate_keeps_what_lies_above_8_khz(tmp_path):
    soundfile.write(tmp_path / "a.wav", 0.4 * np.sin(2 * np.pi * 10000 * np.arange(48000) / 48000), 48000)
    samples = read_audio(Source(str(tmp_path / "a.wav")), 24000)
    assert len(samples) == 24000
    assert np.abs(np.fft.rfft(samples)).argmax() == 10000
