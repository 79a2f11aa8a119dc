import numpy as np
import pytest
import soxr
from scipy import signal

from inritsu.signal.quality import audio_faults, bandwidth, clipping, integrated_loudness, snr_of_hum
from inritsu_lab.training.phones.voices import change_voice

TIME = np.arange(32000) / 16000
SPOKEN = (np.arange(200) >= 50) & (np.arange(200) < 150)
VOWEL = signal.lfilter([1], [1, -1.8 * np.cos(2 * np.pi * 800 / 16000), 0.81], np.arange(32000) % 100 == 0)
SPEECH = (VOWEL - VOWEL.mean()) * np.repeat(SPOKEN, 160) * (1.2 + np.sin(2 * np.pi * 3 * TIME))


@pytest.mark.parametrize("decibels", [6, 15, 22, 40])
def test_the_level_of_noise_is_given_unless_it_is_low(decibels):
    noise = np.random.default_rng(0).standard_normal(32000) * SPEECH[8000:24000].std() * 10 ** (-decibels / 20)
    levels = [round(fault.values["decibels"]) for fault in audio_faults(SPEECH + noise, SPOKEN, 160)]
    assert levels == pytest.approx([decibels] * (decibels < 25), abs=1)


def test_clipping_is_reported_as_that():
    (fault,) = audio_faults(np.clip(SPEECH, -0.25 * SPEECH.max(), 0.25 * SPEECH.max()), SPOKEN, 160)
    assert "clipped" in fault.sentence()


def test_training_moves_pitch_formants_and_tempo_independently():
    changed = change_voice(VOWEL.astype(np.float32), np.full(400, 160.0), pitch=2, formants=1.2, tempo=0.8)
    assert len(changed) == pytest.approx(40000, abs=2)
    hz, power = signal.welch(changed, 16000, nperseg=4000)
    harmonics = hz[signal.find_peaks(power, height=power.max() / 30)[0]]
    assert np.diff(harmonics) == pytest.approx(320, abs=6)
    assert hz[power.argmax()] == pytest.approx(960, abs=10)


@pytest.mark.parametrize("rate", [16000, 48000])
def test_a_full_scale_sine_at_997_hz_has_the_loudness_that_the_standard_gives(rate):
    sine = np.sin(2 * np.pi * 997 * np.arange(rate) / rate)
    assert integrated_loudness(sine / 10, rate) == pytest.approx(-23.01, abs=0.1)


@pytest.mark.parametrize(("own_rate", "rate"), [(8000, 16000), (16000, 48000), (22050, 44100), (48000, 48000)])
def test_bandwidth_is_that_of_the_lowest_rate_on_the_way(own_rate, rate):
    noise = soxr.resample(np.random.default_rng(0).standard_normal(own_rate), own_rate, rate)
    assert bandwidth(noise, rate) == pytest.approx(own_rate / 2, rel=0.03)


@pytest.mark.parametrize("share", [0, 0.02, 0.1])
def test_the_share_of_clipped_samples_does_not_depend_on_the_level(share):
    wave = np.random.default_rng(0).laplace(size=200_000) ** 3
    limit = np.quantile(np.abs(wave), 1 - share)
    assert clipping(wave.clip(-limit, limit) / 1000) == pytest.approx(share, rel=0.2, abs=2e-3)


def test_a_hum_is_found_even_if_it_stops_for_the_speech():
    said = SPEECH[8000:24000]
    hum = np.sqrt(2) * said.std() * np.sin(2 * np.pi * 50 * TIME) / 10
    assert snr_of_hum(np.concatenate([hum, said]), 320) == pytest.approx(21, abs=1.5)  # the louder frames count
