from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from voices import example_of, toy_speech

from inritsu.errors import InputError
from inritsu.signal.world import VocoderFeatures
from inritsu.synth.example import VoiceExample

EXAMPLE = example_of(*toy_speech(0))


@given(st.lists(st.integers(0, 14), min_size=1, max_size=12))
def test_every_phone_gets_a_frame_for_each_state(frames):
    frames[-1] += max(0, 5 * len(frames) - sum(frames))
    features = VocoderFeatures.from_matrix(np.zeros((sum(frames), 8)))
    edges = VoiceExample(["x"] * len(frames), np.cumsum(frames) * 0.005, features, 0.005).edges
    assert (edges[0], edges[-1]) == (0, sum(frames))
    assert np.diff(edges).min() >= 5
    assert min(frames) < 5 or np.diff(edges).tolist() == frames


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"features": VocoderFeatures(*(part[:50] for part in EXAMPLE.features))}, "too fast"),
        ({"ends": EXAMPLE.ends + 30}, "lasts 30 s"),
        ({"features": EXAMPLE.features._replace(log_f0=EXAMPLE.features.log_f0 * np.nan)}, "no pitch"),
    ],
)
def test_what_cannot_be_learned_from_is_refused(changes, message):
    EXAMPLE.check()
    with pytest.raises(InputError, match=message):
        replace(EXAMPLE, **changes).check()
