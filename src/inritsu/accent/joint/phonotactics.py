"""Where accents fall when the words are not known: a log-linear model of a phrase's length and its kinds of mora.

The model is the prior of an accent that no text suggests, and of a word that the dictionary lacks.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from inritsu.accent.acoustic.inputs import Onset, Rhyme, Timing
from inritsu.accent.config import SHIPPED
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.storage.models import load_model, save_model
from inritsu.utterance import Utterance

_KIND, _VERSION = "accent phonotactics", 1
_FURTHEST = 4  # morae from an end of the phrase; places further in share a weight


@dataclass(frozen=True)
class Phonotactics:
    weights: Floats  # (features,)

    @staticmethod
    def fit(labels: Sequence[Utterance]) -> "Phonotactics":
        """Fit the weights under which the labels' accents are likeliest, given their spans."""
        lattices = [Lattice.over(label, [phrase[:2] for phrase in label.phrases]) for label in labels]
        features = np.concatenate([_features(lattice) for lattice in lattices])
        right = np.concatenate([lattice.agreeing(lattice.utterance.phrases) for lattice in lattices])
        whole = Lattice.joined(lattices)

        def loss(weights: Floats) -> tuple[float, Floats]:
            gradient, log_likelihood = whole.gradient(features @ weights, right)
            return float(weights @ weights) / 2 - log_likelihood, weights - gradient @ features

        return Phonotactics(minimize(loss, np.zeros(features.shape[1]), jac=True, method="L-BFGS-B").x)

    def log_probabilities(self, lattice: Lattice) -> Floats:
        """Return the log probability of each candidate's accent given its span, as (candidates,)."""
        scores = _features(lattice) @ self.weights
        return scores - lattice.log_sum_over_accents(scores)

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, {"weights": self.weights})

    @staticmethod
    def load(path: Path) -> "Phonotactics":
        return Phonotactics(load_model(path, _KIND, _VERSION)[1]["weights"])


@cache
def shipped_phonotactics() -> Phonotactics:
    return Phonotactics.load(SHIPPED / "phonotactics.npz")


def _features(lattice: Lattice) -> Floats:
    """Return (candidates, features): the nucleus's place from each end, and the kinds of its mora and the next.

    A flat phrase's features are all 0.
    """
    timing = Timing.of(lattice.utterance)
    is_close = timing.rhyme == Rhyme.CLOSE_VOWEL
    is_voiceless = timing.onset == Onset.VOICELESS
    is_coda = np.isin(timing.rhyme, (Rhyme.LONG, Rhyme.NASAL, Rhyme.GEMINATE))
    is_glide = is_close & (timing.onset == Onset.NONE)  # the second half of a diphthong, as in タイ
    may_devoice = is_close & is_voiceless & np.append(is_voiceless[1:], False)
    at = lattice.start + lattice.nucleus - 1
    is_first, after = lattice.nucleus == 1, lattice.stop - 1 - at
    columns = [
        np.eye(_FURTHEST)[np.minimum(lattice.nucleus, _FURTHEST) - 1],
        np.eye(_FURTHEST)[np.minimum(after, _FURTHEST) - 1],
        np.log(lattice.stop - lattice.start),
        is_coda[at] & ~is_first,
        is_glide[at] & ~is_first,
        may_devoice[at],
        is_coda[at + 1],
        is_glide[at + 1],
    ]
    return np.column_stack(columns) * (lattice.nucleus > 0)[:, None]
