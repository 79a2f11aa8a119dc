"""The scores that the text and the audio give an utterance's candidate phrases, and their weights."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inritsu.accent.acoustic.inputs import Melody, Register, Timing, model_inputs
from inritsu.accent.acoustic.model import shipped_acoustic_model
from inritsu.accent.contour import Speech
from inritsu.accent.joint.speaker_features import Norms, observe
from inritsu.accent.joint.speaker_model import shipped_speaker_model
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.utterance import dictionary_phrasing

TEMPERATURE = 1.5  # the scores partly repeat each other, so their plain sum is too sure
_JITTER = np.array([-4, 0, 4])  # frames by which F0 is shifted for the acoustic model, whose scores are then averaged
_HALF_WEIGHT_MORAE = 12  # in an utterance of this many morae, the shipped speaker model has half its weight


class Mix(NamedTuple):
    """The weights of a candidate's scores."""

    text: float
    acoustic: float
    regression: float = 0.0  # the speaker model
    phrase_cost: float = 0.0  # which only labels can set


def acoustic_scores(speech: Speech, register: Register | None, delays: Sequence[int]) -> Floats:
    """Return the acoustic model's log likelihood ratios (delays, morae, states), with F0 read so many frames late.

    With no `register`, the recording is all that is known of its speaker.
    """
    timing = Timing.of(speech.utterance).evened()
    melody = Melody.of(speech.f0, timing)
    register = register or Register.of([melody])
    model = shipped_acoustic_model()
    return np.stack([model.scores(model_inputs(timing, melody.read_late(delay), register)) for delay in delays])


def acoustic_scores_around(speech: Speech, register: Register | None = None, delay: int = 0) -> Floats:
    """Return the acoustic model's scores (morae, states), averaged over delays near this one."""
    return acoustic_scores(speech, register, (delay + _JITTER).tolist()).mean(axis=0)


def heard_alone(speech: Speech, mix: Mix) -> Floats:
    """Return the weighted scores (morae, states) of the shipped models, which know only this recording.

    One word does not show the range of a voice, and only the acoustic model has learned to do without the range.
    """
    weight = mix.regression / (1 + (_HALF_WEIGHT_MORAE / len(speech.utterance.morae)) ** 2)
    regression = shipped_speaker_model().scores(observe(speech, Norms.of([speech])))
    return (mix.acoustic + mix.regression - weight) * acoustic_scores_around(speech) + weight * regression


def as_in_dictionary(lattice: Lattice) -> Floats:
    """Return 1 for each candidate that is one of Open JTalk's phrases, and 0 for the others."""
    found = np.zeros(len(lattice))
    for start, stop, nucleus, *_ in dictionary_phrasing(lattice.utterance).phrases:
        found[(lattice.start == start) & (lattice.stop == stop) & (lattice.nucleus == nucleus)] = 1
    return found
