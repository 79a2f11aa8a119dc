"""All that the text and the audio say about an utterance, or about many end to end."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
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
    """The weights of a candidate's scores. Stored models have them in this order; the first had only four."""

    text: float
    classifier: float = 0.0  # this and the regression are the speaker's own models
    regression: float = 0.0
    phrase_cost: float = 0.0  # which only labels can set
    acoustic: float = 0.0
    phrasing: float = 0.0  # more weight for what the text says of the span, since boundaries are the harder to hear


@dataclass(frozen=True)
class AccentEvidence:
    """What stays the same while a speaker's models change."""

    lattice: Lattice
    states: States
    text: TextPrior
    by_state: Floats  # (morae, states): the acoustic model's log likelihood ratios

    @staticmethod
    def of(speech: Speech, register: Register | None, text_adaptation: Floats | None = None) -> "AccentEvidence":
        """With no `register`, the recording is all that is known of its speaker."""
        lattice = Lattice.of(speech.utterance)
        states = States.of(lattice)
        text = adapted_scores(lattice, text_model.shipped().scores(lattice, states), text_adaptation)
        timing = Timing.of(speech.utterance).evened()
        melody = Melody.of(speech.f0, timing)
        by_state = shipped_acoustic_model().scores(model_inputs(timing, melody, register or Register.of([melody])))
        return AccentEvidence(lattice, states, TextPrior.of(lattice, text), by_state)

    @staticmethod
    def joined(parts: Sequence["AccentEvidence"]) -> "AccentEvidence":
        lattice = Lattice.joined([part.lattice for part in parts])
        text = TextPrior(*map(np.concatenate, zip(*(part.text for part in parts), strict=True)))
        return AccentEvidence(lattice, States.of(lattice), text, np.concatenate([part.by_state for part in parts]))

    @cached_property
    def acoustic(self) -> Floats:
        """(candidates,)."""
        return self.states.scores(self.by_state)

    def columns(self, deviation: float, own: Floats) -> Floats:
        """(candidates, scores) in the order of `Mix`. `own` (2, morae, states) are the speaker's models' scores."""
        classifier, regression = map(self.states.scores, own)
        text = self.text.loosened(deviation)
        return np.column_stack([text, classifier, regression, -np.ones(len(text)), self.acoustic, self.text.span])
