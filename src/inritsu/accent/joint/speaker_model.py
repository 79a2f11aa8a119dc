"""A speaker's own score of each mora in each state, from two small models that never see the words.

A classifier reads the shape of F0, duration and energy on both sides of a mora. A regression predicts how F0 moves
through it from where F0 has just been. Both give likelihood ratios, so they add to the text score without repeating it,
and both learn from probabilities of states rather than from labels.
"""

from collections.abc import Sequence
from dataclasses import astuple, dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from inritsu.accent.config import SHIPPED
from inritsu.accent.joint import states
from inritsu.accent.joint.speaker_features import HISTORY, PLACE_COLUMNS, Observation
from inritsu.arrays import Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays

_KIND, _VERSION = "speaker model", 1


def _traits() -> Floats:
    """(states, traits). States share their weights through these, so that a rare state learns from those like it."""
    place, relation, last = np.unravel_index(np.arange(states.COUNT), states.SHAPE)
    first, second = place == states.PLACES.index("first"), place == states.PLACES.index("second")
    nucleus = states.RELATIONS.index("nucleus")
    flat, fallen = relation == states.RELATIONS.index("flat"), relation > nucleus
    high = np.where(first, relation == nucleus, ~fallen)
    kinds = [np.eye(len(states.PLACES))[place], np.eye(len(states.RELATIONS))[relation], last, high, fallen]
    return np.column_stack([*kinds, first & ~high, second & high, last * flat, last * fallen])


_TRAITS = _traits()
_OWN = 0.7 * np.eye(states.COUNT)  # and each state has weights of its own
_DESIGN = np.column_stack([_TRAITS, _OWN])
_SHAPED = [HISTORY.index(name) for name in ("one", "first", "level", "slope", "vocalic")]  # these interact with states
_SPREADING = [HISTORY.index(name) for name in ("one", "first", "vocalic", "voiceless")]
_MOVES = range(2)  # into the vowel, and through it
_DEGREES = 4.0  # of the regression's Student's t: tracking errors are frequent and large
_STIFFNESS = 5.0  # how much harder a model is held to an earlier one than the first was to zero
_LEAST_OCCUPANCY = 0.02  # of a state that the regression learns from
_STEPS, _ROUNDS = 12, 2  # of L-BFGS and of reweighting, from a model that is near; twice as many from nothing


@dataclass(frozen=True)
class SpeakerModel:
    classifier: Floats  # (cues and setting, traits and states)
    baseline: Floats  # (setting, traits and states): the same without listening, which is divided out
    regression: Floats  # (moves, predictors)
    log_variance: Floats  # (moves, predictors of the variance)

    @staticmethod
    def fit(
        seen: Observation, occupancy: Floats, prior: "SpeakerModel | None" = None, start: "SpeakerModel | None" = None
    ) -> "SpeakerModel":
        """Learn from the probability of each state, `occupancy` (morae, states).

        The weights are held to those of `prior`, or else to zero. The search for them sets out from `start`.
        """
        stiffness, effort = _STIFFNESS if prior else 1.0, 1 if start else 2
        prior = prior or _ignorant(seen)
        start = start or prior
        inputs = np.column_stack([seen.cues, seen.setting])
        on_setting = stiffness * np.where(np.arange(seen.setting.shape[1]) < PLACE_COLUMNS, 0.05, 2.0)
        on_inputs = np.append(np.full(seen.cues.shape[1], 1.5 * stiffness), on_setting)
        steps = effort * _STEPS
        fits = [_fit_regression(seen, occupancy, move, stiffness, prior, start, effort * _ROUNDS) for move in _MOVES]
        return SpeakerModel(
            classifier=_fit_classifier(inputs, occupancy, on_inputs, prior.classifier, start.classifier, steps),
            baseline=_fit_classifier(seen.setting, occupancy, on_setting, prior.baseline, start.baseline, steps),
            regression=np.array([weights for weights, _ in fits]),
            log_variance=np.array([log_variance for _, log_variance in fits]),
        )

    @staticmethod
    def mean(models: Sequence["SpeakerModel"]) -> "SpeakerModel":
        return SpeakerModel(*(np.mean(weights, axis=0) for weights in zip(*map(astuple, models), strict=True)))

    def save(self, path: Path) -> None:
        save_model(path, _KIND, _VERSION, {}, to_arrays(self))

    @staticmethod
    def load(path: Path) -> "SpeakerModel":
        return from_arrays(SpeakerModel, load_model(path, _KIND, _VERSION)[1])

    def scores(self, seen: Observation) -> Floats:
        """(2, morae, states): the classifier's and the regression's."""
        listening = np.column_stack([seen.cues, seen.setting]) @ self.classifier
        ratio = (listening - seen.setting @ self.baseline) @ _DESIGN.T
        density = np.zeros_like(ratio)
        for move in _MOVES:
            of_history, of_traits = np.split(self.log_variance[move], [len(_SPREADING)])
            log_variance = (seen.history[:, _SPREADING] @ of_history)[:, None] + _TRAITS @ of_traits
            error = seen.moves[:, move, None] - _expected(_history(seen, move), self.regression[move])
            density -= (log_variance + (_DEGREES + 1) * np.log1p(error**2 / np.exp(log_variance) / _DEGREES)) / 2
        return np.stack([ratio, density * seen.trust[:, None]])


@cache
def shipped_speaker_model() -> SpeakerModel:
    """Of many speakers, for each new one to start from. egs/accent_acoustic trains it."""
    return SpeakerModel.load(SHIPPED / "speaker_model.npz")


def _ignorant(seen: Observation) -> SpeakerModel:
    cues, setting = seen.cues.shape[1], seen.setting.shape[1]
    predictors = _predictors(_history(seen, 0)[:0], np.zeros(0, int)).shape[1]
    log_variance = np.zeros((len(_MOVES), len(_SPREADING) + _TRAITS.shape[1]))
    log_variance[:, 0] = np.log(0.05)
    classifier = np.zeros((cues + setting, _DESIGN.shape[1]))
    return SpeakerModel(classifier, classifier[cues:], np.zeros((len(_MOVES), predictors)), log_variance)


def _fit_classifier(
    inputs: Floats, occupancy: Floats, penalty: Floats, prior: Floats, start: Floats, steps: int
) -> Floats:
    """Multinomial logistic regression. `penalty` (inputs,) is the precision of the Gaussian prior at `prior`."""
    scale = (0.1 * (inputs**2).sum(axis=0) + penalty)[:, None] ** -0.5  # evens out the curvature
    observed = inputs.T @ occupancy
    single = inputs.astype(np.float32)

    def loss(flat: Floats) -> tuple[float, Floats]:
        change = flat.reshape(prior.shape) * scale
        by_state = (prior + change) @ _DESIGN.T
        logits = by_state.T.astype(np.float32) @ single.T  # (states, morae)
        highest = logits.max(axis=0)
        odds = np.exp(logits - highest)
        total = odds.sum(axis=0)
        log_likelihood = np.sum(observed * by_state) - np.sum(highest + np.log(total), dtype=float)
        gradient = (((odds / total) @ single).T - observed) @ _DESIGN + penalty[:, None] * change
        return np.sum(penalty[:, None] * change**2) / 2 - log_likelihood, (gradient * scale).ravel()

    options = {"maxiter": steps, "maxcor": 5}
    found = minimize(loss, ((start - prior) / scale).ravel(), jac=True, method="L-BFGS-B", options=options)
    return prior + found.x.reshape(prior.shape) * scale


def _history(seen: Observation, move: int) -> Floats:
    """(morae, HISTORY and one more): the second move also depends on the first."""
    so_far = move * seen.moves[:, 0] * (1 - seen.history[:, HISTORY.index("first")])
    return np.column_stack([seen.history, so_far])


def _predictors(history: Floats, state: Ints) -> Floats:
    """(rows, predictors), from the history (rows, columns) of a mora in each of the states (rows,)."""
    crossed = history[:, [*_SHAPED, -1], None] * _TRAITS[state, None, :]
    width = (len(_SHAPED) + 1) * _TRAITS.shape[1]
    return np.column_stack([3 * history, crossed.reshape(len(history), width), _OWN[state]])


def _expected(history: Floats, weights: Floats) -> Floats:
    """(morae, states): `_predictors` times `weights` for every state, without making them."""
    plain, crossed, own = np.split(weights, [history.shape[1], -states.COUNT])
    by_trait = history[:, [*_SHAPED, -1]] @ crossed.reshape(-1, _TRAITS.shape[1])
    return (3 * history @ plain)[:, None] + by_trait @ _TRAITS.T + _OWN @ own


def _fit_regression(
    seen: Observation,
    occupancy: Floats,
    move: int,
    stiffness: float,
    prior: SpeakerModel,
    start: SpeakerModel,
    rounds: int,
) -> tuple[Floats, Floats]:
    """By iteratively reweighted least squares for the mean, in turn with Fisher scoring for the log variance."""
    mora, state = np.nonzero(occupancy > _LEAST_OCCUPANCY)
    mass, target = occupancy[mora, state] * seen.trust[mora], seen.moves[mora, move]
    of_mean = _predictors(_history(seen, move)[mora], state).astype(np.float32)
    of_variance = np.column_stack([seen.history[:, _SPREADING][mora], _TRAITS[state]])
    ridge = 40 * stiffness * np.eye(of_mean.shape[1])
    hold = stiffness * np.diag(np.append(1.0, np.full(of_variance.shape[1] - 1, 10.0)))
    information = (of_variance.T * mass) @ of_variance / 2 + hold
    prior_weights, prior_spread = prior.regression[move], prior.log_variance[move]
    weights, spread = start.regression[move], start.log_variance[move]

    def standardised(weights: Floats) -> tuple[Floats, Floats]:
        """Each squared error over its variance, and the weight that Student's t gives it."""
        squared = (target - of_mean @ weights.astype(np.float32)) ** 2 / np.exp(of_variance @ spread)
        return squared, (_DEGREES + 1) / (_DEGREES + squared)

    for _ in range(rounds):
        robust = standardised(weights)[1] if weights.any() else 1.0
        root = np.sqrt(mass * robust / np.exp(of_variance @ spread)).astype(np.float32)
        weighted = of_mean * root[:, None]
        moments = weighted.T @ (root * target).astype(np.float32) + ridge @ prior_weights
        weights = np.linalg.solve(weighted.T @ weighted + ridge, moments)
        squared, robust = standardised(weights)
        gradient = of_variance.T @ (mass * (robust * squared - 1)) / 2 - hold @ (spread - prior_spread)
        spread = spread + np.linalg.solve(information, gradient)
    return weights, spread
