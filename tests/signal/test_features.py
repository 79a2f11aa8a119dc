from dataclasses import replace
from typing import get_args

import numpy as np
import pytest
from scipy.fft import dct
from scipy.linalg import solve_toeplitz
from scipy.signal import lfilter

from inritsu.kaldi.config import load_config
from inritsu.signal import cepstra, pitch
from inritsu.signal.audio import HOP, RATE

CONFIG = load_config(cepstra.CepstrumConfig, "mfcc.conf")
PITCH = load_config(pitch.PitchConfig, "pitch.conf")


def vowel(source, formants=(700, 1200, 2600)):
    for formant in formants:
        source = lfilter([1], [1, -1.92 * np.cos(2 * np.pi * formant / RATE), 0.9216], source)
    return (source / np.abs(source).max()).astype(np.float32)


def voice(centre):
    """A second of a synthetic vowel with a known, moving F0."""
    f0 = centre * 2 ** (0.3 * np.sin(2 * np.pi * 1.5 * np.arange(RATE) / RATE))
    phase = 2 * np.pi * np.cumsum(f0) / RATE
    source = sum(np.cos(k * phase) / k**2 * (k * f0 < 7000) for k in range(1, 60))
    return vowel(source), f0[HOP // 2 :: HOP]


def noise(seconds=1):
    return np.random.default_rng(0).normal(size=RATE * seconds)


def test_mfccs_are_scipys_dct_of_the_bands():
    samples, config = vowel(noise()), replace(CONFIG, type="mfcc")
    expected = dct(np.log(cepstra.band_energies(samples, config)), norm="ortho")[:, :13]
    np.testing.assert_allclose(cepstra.cepstra(samples, config), expected, atol=1e-3)


def test_plp_is_the_cepstrum_of_scipys_all_pole_fit():
    samples, config = vowel(noise()), replace(CONFIG, type="plp")
    square = cepstra._band_centres(config) ** 2
    weights = square**2 * (square + 1.44e6) / ((square + 1.6e5) ** 2 * (square + 9.61e6))
    lags = dct(np.cbrt(cepstra.band_energies(samples, config)[50] * weights))
    spectrum = 1 / np.abs(np.fft.rfft([1, *-solve_toeplitz(lags[:12], lags[1:13])], 4096)) ** 2
    np.testing.assert_allclose(
        cepstra.cepstra(samples, config)[50, 1:], np.fft.irfft(np.log(spectrum))[1:13], atol=1e-4
    )


def test_frames_are_centred_and_digital_silence_is_finite():
    samples = np.zeros(RATE, np.float32)
    samples[100 * HOP + HOP // 2] = 1
    found = cepstra.cepstra(samples, CONFIG)
    assert (len(found), found[:, 0].argmax(), np.isfinite(found).all()) == (200, 100, True)


def test_the_warp_recovers_a_shorter_vocal_tract():
    low, high = (
        cepstra.cepstra(vowel(noise(), np.array([700, 1500, 2600]) * k), CONFIG).mean(axis=0) for k in (1, 1.12)
    )
    warps = np.arange(0.8, 1.25, 0.02)
    distances = [np.linalg.norm((high @ cepstra.warp_matrix(warp, CONFIG) - low)[2:]) for warp in warps]
    assert warps[np.argmin(distances)] == pytest.approx(1.12, abs=0.025)


@pytest.mark.parametrize("centre", [70, 200, 650])
@pytest.mark.parametrize("tracker", get_args(pitch.Tracker))
def test_trackers_follow_low_and_very_high_voices(tracker, centre):
    samples, truth = voice(centre)
    config = replace(PITCH, tracker=tracker)
    f0 = pitch.extract_f0(samples, config, pitch.speaker_range([samples], config))
    assert len(f0) == len(truth)
    assert np.mean(np.abs(f0 / truth - 1) < 0.05) > 0.85


def test_the_default_tracker_is_on_time():
    samples, truth = voice(200)
    f0 = pitch.track(samples, "nccf", (100, 400))
    errors = [np.abs(f0[10:-10] / np.roll(truth, shift)[10:-10] - 1).mean() for shift in (-1, 0, 1)]
    assert np.argmin(errors) == 1
    assert errors[1] < 0.005


def test_the_default_tracker_follows_the_voice_and_not_a_note_under_it():
    samples, truth = voice(200)
    note = np.sqrt(2) * np.sin(2 * np.pi * 330 * np.arange(3 * RATE) / RATE)
    mixed = np.pad(samples, RATE) + 0.1 * samples.std() * note
    before, during, after = np.split(pitch.extract_f0(mixed, PITCH, pitch.speaker_range([mixed], PITCH)), 3)
    assert np.mean(np.abs(during / truth - 1) < 0.03) > 0.95
    assert np.mean(np.append(before, after) > 0) < 0.05


def test_the_default_tracker_finds_no_pitch_in_noise_or_digital_silence():
    assert np.mean(pitch.track(np.pad(noise(), RATE), "nccf", pitch.WIDEST_RANGE) > 0) < 0.02


def test_tracking_does_not_depend_on_what_was_tracked_before():
    samples = voice(200)[0]
    first = pitch.track(samples, "rapt", (80, 500))
    pitch.track(samples[:5001], "rapt", (60, 400))
    np.testing.assert_array_equal(pitch.track(samples, "rapt", (80, 500)), first)


def test_octave_jumps_are_repaired_and_real_rises_are_not():
    truth = 200 * 2 ** (0.4 * np.sin(np.arange(300) / 30))
    truth[100:120] = 0
    broken = truth * np.select([np.arange(300) < 15, np.abs(np.arange(300) - 200) < 12], [2, 0.5], 1)
    np.testing.assert_allclose(pitch.repair_octaves(broken), truth)
    reset = np.concatenate(
        [
            np.linspace(220, 140, 80),
            np.zeros(50),
            np.linspace(300, 200, 60),
            np.zeros(60),
            np.full(20, 200),
            np.zeros(12),
            np.full(60, 330),
        ]
    )
    np.testing.assert_array_equal(pitch.repair_octaves(reset), reset)
