"""All that the text and the audio say about an utterance, or about many end to end."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from inritsu.accent.contour import Speech
from inritsu.accent.ear.inputs import Melody, Register, Timing, ear_inputs
from inritsu.accent.ear.network import shipped_ear
from inritsu.accent.joint import text_model
from inritsu.accent.joint.doubts import TextScore
from inritsu.accent.joint.habits import with_habits
from inritsu.accent.joint.states import States
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats


class Mix(NamedTuple):
    """The weights of a candidate's scores. Stored models have them in this order; the first had only four."""

    text: float
    classifier: float = 0.0  # this and the regression are the speaker's own models
    regression: float = 0.0
    phrase_cost: float = 0.0  # which only labels can set
    ear: float = 0.0
    phrasing: float = 0.0  # more weight for what the text says of the span, since boundaries are the harder to hear


@dataclass(frozen=True)
class AccentEvidence:
    """What stays the same while a speaker's models change."""

    lattice: Lattice
    states: States
    text: TextScore
    heard: Floats  # (morae, states), by the ear

    @staticmethod
    def of(speech: Speech, register: Register | None, habits: Floats | None = None) -> "AccentEvidence":
        """With no `register`, the recording is all that is known of its speaker."""
        lattice = Lattice.of(speech.utterance)
        states = States.of(lattice)
        text = with_habits(lattice, text_model.shipped().scores(lattice, states), habits)
        timing = Timing.of(speech.utterance).evened()
        melody = Melody.of(speech.f0, timing)
        heard = shipped_ear().hear(ear_inputs(timing, melody, register or Register.of([melody])))
        return AccentEvidence(lattice, states, TextScore.of(lattice, text), heard)

    @staticmethod
    def joined(parts: Sequence["AccentEvidence"]) -> "AccentEvidence":
        lattice = Lattice.joined([part.lattice for part in parts])
        text = TextScore(*map(np.concatenate, zip(*(part.text for part in parts), strict=True)))
        return AccentEvidence(lattice, States.of(lattice), text, np.concatenate([part.heard for part in parts]))

    @cached_property
    def ear(self) -> Floats:
        """(candidates,)."""
        return self.states.scores(self.heard)

    def columns(self, deviation: float, own: Floats) -> Floats:
        """(candidates, scores) in the order of `Mix`. `own` (2, morae, states) are the speaker's models' scores."""
        classifier, regression = map(self.states.scores, own)
        text = self.text.loosened(deviation)
        return np.column_stack([text, classifier, regression, -np.ones(len(text)), self.ear, self.text.span])
