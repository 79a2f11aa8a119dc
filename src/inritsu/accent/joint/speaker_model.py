"""A speaker's own score of each mora in each state, from a small model that never sees the words.

The model is a robust regression, which predicts how F0 moves through a mora from where F0 has just been. It learns from
probabilities of states rather than from labels.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path

import numpy as np

from inritsu.accent.config import SHIPPED
from inritsu.accent.joint import states
from inritsu.accent.joint.speaker_features import HISTORY, Observation
from inritsu.arrays import Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays

_KIND, _VERSION = "speaker model", 2


def _traits() -> Floats:
    """Return the traits (states, traits) through which states share weights, so that rare states learn from others."""
    place, relation, last = np.unravel_index(np.arange(states.COUNT), states.SHAPE)
    first, second = place == states.PLACES.index("first"), place == states.PLACES.index("second")
    nucleus = states.RELATIONS.index("nucleus")
    flat, fallen = relation == states.RELATIONS.index("flat"), relation > nucleus
    high = np.where(first, relation == nucleus, ~fallen)
    kinds = [np.eye(len(states.PLACES))[place], np.eye(len(states.RELATIONS))[relation], last, high, fallen]
    return np.column_stack([*kinds, first & ~high, second & high, last * flat, last * fallen])


_TRAITS = _traits()
_OWN = 0.7 * np.eye(states.COUNT)  # besides the shared traits, each state has weights of its own
_SHAPED = [HISTORY.index(name) for name in ("one", "first", "level", "slope", "vocalic")]  # these interact with states
_SPREADING = [HISTORY.index(name) for name in ("one", "first", "vocalic", "voiceless")]
_MOVES = range(2)  # into the vowel, and through it
_DEGREES = 4.0  # degrees of freedom of Student's t: tracking errors are frequent and large
_LEAST_OCCUPANCY = 0.02  # the regression ignores states that are less probable than this
_ROUNDS = 2  # rounds of reweighting from a starting model; twice as many without one
_RIDGE = 40.0  # the precision of the prior on each weight of the mean
_USUAL_VARIANCE = 0.05


@dataclass(frozen=True)
class SpeakerModel:
    regression: Floats  # (moves, predictors)
    log_variance: Floats  # (moves, predictors of the variance)

    @staticmethod
    def fit(seen: Observation, occupancy: Floats, start: "SpeakerModel | None" = None) -> "SpeakerModel":
        """Fit the model to the probability of each state, `occupancy` (morae, states), beginning at `start`."""
        fits = [_fit_regression(seen, occupancy, move, start) for move in _MOVES]
        return SpeakerModel(*map(np.array, zip(*fits, strict=True)))

    @staticmethod
    def mean(models: Sequence["SpeakerModel"]) -> "SpeakerModel":
        return SpeakerModel(*(np.mean(weights, axis=0) for weights in zip(*map(astuple, models), strict=True)))

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, to_arrays(self))

    @staticmethod
    def load(path: Path) -> "SpeakerModel":
        return from_arrays(SpeakerModel, load_model(path, _KIND, _VERSION)[1])

    def scores(self, seen: Observation) -> Floats:
        """Return the log likelihood of each mora in each state, as (morae, states)."""
        density = np.zeros((len(seen.trust), states.COUNT))
        for move in _MOVES:
            of_history, of_traits = np.split(self.log_variance[move], [len(_SPREADING)])
            log_variance = (seen.history[:, _SPREADING] @ of_history)[:, None] + _TRAITS @ of_traits
            error = seen.moves[:, move, None] - _expected(_history(seen, move), self.regression[move])
            density -= (log_variance + (_DEGREES + 1) * np.log1p(error**2 / np.exp(log_variance) / _DEGREES)) / 2
        return density * seen.trust[:, None]


@cache
def shipped_speaker_model() -> SpeakerModel:
    """Load the average of many speakers, for a speaker with no model of their own. egs/accent_acoustic trains it."""
    return SpeakerModel.load(SHIPPED / "speaker_model.npz")


def _history(seen: Observation, move: int) -> Floats:
    """Return the history of each mora, with one more column so that the second move depends on the first."""
    so_far = move * seen.moves[:, 0] * (1 - seen.history[:, HISTORY.index("first")])
    return np.column_stack([seen.history, so_far])


def _predictors(history: Floats, state: Ints) -> Floats:
    """Return the predictors (rows, predictors) of morae with this history (rows, columns) and state (rows,)."""
    crossed = history[:, [*_SHAPED, -1], None] * _TRAITS[state, None, :]
    width = (len(_SHAPED) + 1) * _TRAITS.shape[1]
    return np.column_stack([3 * history, crossed.reshape(len(history), width), _OWN[state]])


def _expected(history: Floats, weights: Floats) -> Floats:
    """Return `_predictors` times `weights` for every state, as (morae, states), without building the predictors."""
    plain, crossed, own = np.split(weights, [history.shape[1], -states.COUNT])
    by_trait = history[:, [*_SHAPED, -1]] @ crossed.reshape(-1, _TRAITS.shape[1])
    return (3 * history @ plain)[:, None] + by_trait @ _TRAITS.T + _OWN @ own


def _fit_regression(
    seen: Observation, occupancy: Floats, move: int, start: SpeakerModel | None
) -> tuple[Floats, Floats]:
    """Fit the mean by iteratively reweighted least squares, in turn with the log variance by Fisher scoring."""
    mora, state = np.nonzero(occupancy > _LEAST_OCCUPANCY)
    mass, target = occupancy[mora, state] * seen.trust[mora], seen.moves[mora, move]
    of_mean = _predictors(_history(seen, move)[mora], state).astype(np.float32)
    of_variance = np.column_stack([seen.history[:, _SPREADING][mora], _TRAITS[state]])
    ridge = _RIDGE * np.eye(of_mean.shape[1])
    hold = np.diag(np.append(1.0, np.full(of_variance.shape[1] - 1, 10.0)))
    information = (of_variance.T * mass) @ of_variance / 2 + hold
    prior_spread = np.append(np.log(_USUAL_VARIANCE), np.zeros(of_variance.shape[1] - 1))
    weights = start.regression[move] if start else np.zeros(of_mean.shape[1])
    spread = start.log_variance[move] if start else prior_spread

    def standardised(weights: Floats) -> tuple[Floats, Floats]:
        """Return each squared error over its variance, and the weight that Student's t gives it."""
        squared = (target - of_mean @ weights.astype(np.float32)) ** 2 / np.exp(of_variance @ spread)
        return squared, (_DEGREES + 1) / (_DEGREES + squared)

    for _ in range(_ROUNDS if start else 2 * _ROUNDS):
        robust = standardised(weights)[1] if weights.any() else 1.0
        root = np.sqrt(mass * robust / np.exp(of_variance @ spread)).astype(np.float32)
        weighted = of_mean * root[:, None]
        moments = weighted.T @ (root * target).astype(np.float32)
        weights = np.linalg.solve(weighted.T @ weighted + ridge, moments)
        squared, robust = standardised(weights)
        gradient = of_variance.T @ (mass * (robust * squared - 1)) / 2 - hold @ (spread - prior_spread)
        spread = spread + np.linalg.solve(information, gradient)
    return weights, spread
