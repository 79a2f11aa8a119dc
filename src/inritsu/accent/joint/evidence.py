"""All that the text and the audio say about an utterance, or about many end to end."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from inritsu.accent.acoustic.inputs import Melody, Register, Timing, model_inputs
from inritsu.accent.acoustic.model import shipped_acoustic_model
from inritsu.accent.contour import Speech
from inritsu.accent.joint import text_model
from inritsu.accent.joint.states import States
from inritsu.accent.joint.text_adaptation import adapted_scores
from inritsu.accent.joint.text_prior import TextPrior
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats


class Mix(NamedTuple):
    """The weights of a candidate's scores."""

    text: float
    acoustic: float
    regression: float = 0.0  # the speaker's own model
    phrase_cost: float = 0.0  # which only labels can set


@dataclass(frozen=True)
class AccentEvidence:
    """What stays the same while a speaker's model changes."""

    lattice: Lattice
    states: States
    text: TextPrior

    @staticmethod
    def of(speech: Speech, text_adaptation: Floats | None = None) -> "AccentEvidence":
        lattice = Lattice.of(speech.utterance)
        states = States.of(lattice)
        text = adapted_scores(lattice, text_model.shipped().scores(lattice, states), text_adaptation)
        return AccentEvidence(lattice, states, TextPrior.of(lattice, text))

    @staticmethod
    def joined(parts: Sequence["AccentEvidence"]) -> "AccentEvidence":
        lattice = Lattice.joined([part.lattice for part in parts])
        text = TextPrior(*map(np.concatenate, zip(*(part.text for part in parts), strict=True)))
        return AccentEvidence(lattice, States.of(lattice), text)

    def columns(self, deviation: float, acoustic: Floats, own: Floats) -> Floats:
        """(candidates, scores) in the order of `Mix`, from the two models' scores (morae, states)."""
        text = self.text.loosened(deviation)
        return np.column_stack([text, self.states.scores(acoustic), self.states.scores(own), -np.ones(len(text))])


def acoustic_scores(speech: Speech, register: Register | None, delays: Sequence[int]) -> Floats:
    """(delays, morae, states): the acoustic model's log likelihood ratios, with F0 read so many frames late.

    With no `register`, the recording is all that is known of its speaker.
    """
    timing = Timing.of(speech.utterance).evened()
    melody = Melody.of(speech.f0, timing)
    register = register or Register.of([melody])
    model = shipped_acoustic_model()
    return np.stack([model.scores(model_inputs(timing, melody.read_late(delay), register)) for delay in delays])
