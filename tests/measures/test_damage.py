"""Damage is found in speakers, noises, music and rooms that the head never heard."""

import numpy as np
import pytest

import inritsu
from inritsu.measures.audio_faults import damage, usual_values
from inritsu_lab.simulation import recordings, rooms
from inritsu_lab.training.phones.corpora import jsut, spanish
from inritsu_lab.training.recordings.sources import samples_of


def kinds(values, others):
    return [finding.kind for finding in damage(values, usual_values(others))]


def test_a_clip_is_judged_against_its_speakers_others():
    home, studio = {"snr": 18.0, "reverberation": 0.08}, {"snr": 45.0, "reverberation": 0.005}
    assert kinds(home, [home] * 9) == []
    assert kinds(home, [studio] * 5 + [home] * 4) == ["noise", "reverberation"]
    assert kinds({"snr": 8.0, "music": None}, [{"snr": 8.0}] * 9) == ["noise"]


@pytest.mark.usefixtures("head")
@pytest.mark.parametrize("kind", ["", "noise", "music", "reverberation", "narrow_band", "clipping", "other_voice"])
def test_each_damage_is_called_by_its_name(corpora, kind):
    rng, folder = np.random.default_rng(0), corpora / "disturbances"
    waves, voice = min(folder.glob("noise/sea_waves*")), samples_of(next(spanish(corpora)).path)
    worsen = {
        "": lambda x: x / 100,
        "noise": lambda x: recordings.under(rng, x, np.tile(samples_of(waves), 3), 10, 0),
        "music": lambda x: recordings.under(rng, x, samples_of(folder / "music/vibe_ace.ogg"), 12, 0),
        "reverberation": lambda x: rooms.in_room(x, samples_of(folder / "rooms/MaesHowe.flac")),
        "narrow_band": recordings.telephone,
        "clipping": lambda x: recordings.clipped(x, 20),
        "other_voice": lambda x: recordings.interrupted(rng, x, voice, 6, 1.5),
    }[kind]
    for spoken in list(jsut(corpora))[1:3]:
        labels = inritsu.label((worsen(samples_of(spoken.path)), 16000), spoken.text).to_dict()
        found = [finding["kind"] for finding in labels["findings"]]
        assert kind in found if kind else found == []
        if kind == "noise":
            assert labels["measures"]["snr"] == pytest.approx(11.5, abs=3)  # the speech has pauses, the noise none


def test_with_no_encoder_the_measures_that_need_it_are_null(corpora):
    spoken = next(jsut(corpora))
    measures = inritsu.label(spoken.path, spoken.text, encoder="none").to_dict()["measures"]
    assert {name for name, value in measures.items() if value is None} == {"music", "reverberation", "other_voice"}
    assert measures["snr"] > 25
    assert 180 < measures["median_f0"] < 280
