"""Trimming and levelling. A tone stands for speech, since its loudness and its place are known exactly."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from exporting import labelled_as
from support import label

from inritsu.exports.levelling import CEILING, level
from inritsu.exports.trimming import kept_span, trimmed
from inritsu.findings import Finding
from inritsu.kaldi.datadir import Source
from inritsu.utterance import Event

RATE = 48000


def tone(seconds, amplitude):
    return (amplitude * np.sin(2 * np.pi * 997 * np.arange(round(seconds * RATE)) / RATE)).astype(np.float32)


@pytest.mark.parametrize("amplitude", [1.5, 0.01, 1e-5])
@pytest.mark.parametrize("seconds", [0.15, 2])
def test_a_tone_of_any_level_and_length_gets_the_level_that_the_standard_gives(seconds, amplitude):
    """By ITU-R BS.1770, a tone of 997 Hz at full scale measures -3.01 LUFS."""
    result = level(tone(seconds, amplitude), RATE, -23)
    assert 20 * np.log10(np.abs(result.samples).max()) == pytest.approx(-23 + 3.01, abs=0.1)
    assert not result.is_limited


@pytest.mark.parametrize(("click", "is_quieter"), [(0.15, False), (1.0, True)])
def test_a_peak_is_turned_down_and_the_rest_is_left_alone(click, is_quieter):
    samples = tone(3, 0.01)
    samples[RATE] = click
    result = level(samples, RATE, -23)
    assert np.abs(result.samples).max() <= CEILING + 1e-6
    assert (result.is_limited, result.is_quieter) == (True, is_quieter)
    assert is_quieter or result.loudness == pytest.approx(-23, abs=0.1)
    far, gain = slice(2 * RATE, None), result.samples[2 * RATE :].max() / 0.01
    np.testing.assert_allclose(result.samples[far], gain * samples[far], atol=1e-5)


def late():
    """A word from 1.5 to 1.65 s, in a recording of 3 s."""
    return label("^ a ] m e $").retimed([0, 1.5, 1.55, 1.6, 1.65, 3])


def test_the_labels_findings_and_measures_move_with_the_audio(tmp_path):
    samples = np.concatenate([np.zeros(72000), tone(0.15, 0.5), np.zeros(64800)])
    soundfile.write(tmp_path / "a.wav", samples, RATE)
    tiers = {
        "measures": {"leading_silence": 1.5, "trailing_silence": 1.35, "fit": 0.9},
        "findings": [Finding("misfit", 1.55, 1.6), Finding("loud_noise")],
    }
    one, cut = trimmed(labelled_as(replace(late(), duration=3), audio=Source(str(tmp_path / "a.wav")), tiers=tiers))
    sounding = np.flatnonzero(np.abs(cut) > 0.1) / one.config.rate
    assert (one.utterance.morae[0].start, one.utterance.morae[-1].end) == pytest.approx((0.2, 0.35))
    assert (sounding[0], sounding[-1]) == pytest.approx((0.2, 0.35), abs=0.001)
    assert one.utterance.duration == len(cut) / one.config.rate == pytest.approx(0.55, abs=1e-4)
    assert sum(one.token_frames) == len(cut) // 256 + 1
    assert one.record.measures == {"leading_silence": 0.2, "trailing_silence": 0.2, "fit": 0.9}
    assert [finding.start for finding in one.record.findings] == [0.25, None]


@pytest.mark.parametrize(
    ("events", "span"),
    [
        ([], (1.3, 1.85)),
        ([Event("tag", "laugh", 2, 2.9)], (1.3, 3)),
        ([Event("filler", "えー", 1, 1.4), Event("speech", "はい", 2.5, 2.8)], (1.4, 1.85)),
    ],
)
def test_a_tagged_sound_stays_and_unscripted_speech_goes_whole(events, span):
    assert kept_span(replace(late(), duration=3).with_events(events), 0.2) == pytest.approx(span)
