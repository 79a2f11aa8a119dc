"""The acoustic score of each mora in each state, from two small models that never see the words.

A classifier reads the shape of F0, duration and energy on both sides of a mora. A regression predicts how F0 moves
through it from where F0 has just been. Both give likelihood ratios, so they add to the text score without repeating it,
and both learn from probabilities of states rather than from labels.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize
from scipy.special import log_softmax

from inritsu.accent.joint import states
from inritsu.accent.joint.acoustic_features import HISTORY, Observation
from inritsu.arrays import Floats, Ints

_place, _relation, _last = np.unravel_index(np.arange(states.COUNT), states.SHAPE)
_high = np.where(_place == 0, _relation == 3, _relation <= 3)
# States share their weights through these traits, so that a rare state learns from those like it.
_TRAITS = np.column_stack([
    np.eye(3)[_place], np.eye(6)[_relation], _last, _high, _relation > 3, (_place == 0) & ~_high, (_place == 1) & _high,
    _last * (_relation == 0), _last * (_relation > 3),
])  # fmt: skip
_OWN = 0.7 * np.eye(states.COUNT)
_DESIGN = np.column_stack([_TRAITS, _OWN])
_SHAPED = [HISTORY.index(name) for name in ("one", "first", "level", "slope", "vocalic")]  # these interact with states
_SPREADING = [HISTORY.index(name) for name in ("one", "first", "vocalic", "voiceless")]
_DEGREES = 4.0  # of the regression's Student's t: tracking errors are frequent and large
_STIFFNESS = 10.0  # how much harder a speaker's model is held to the pooled one than that is to zero


@dataclass(frozen=True)
class AcousticModel:
    classifier: Floats  # from cues and setting to traits
    baseline: Floats  # the same from the setting alone, which is divided out
    regression: Floats  # a row for each of the two moves
    log_variance: Floats

    @staticmethod
    def fit(seen: Observation, occupancy: Floats, prior: "AcousticModel | None" = None) -> "AcousticModel":
        """Learn from the probability of each state (columns) at each mora (rows), starting from `prior` if given."""
        stiffness = _STIFFNESS if prior else 1.0
        inputs = np.column_stack([seen.cues, seen.setting])
        on_setting = stiffness * np.where(np.arange(seen.setting.shape[1]) < 5, 0.05, 2.0)
        on_inputs = np.append(np.full(seen.cues.shape[1], 1.5 * stiffness), on_setting)
        fits = [_fit_regression(seen, occupancy, move, stiffness, prior) for move in (0, 1)]
        return AcousticModel(
            _fit_classifier(inputs, occupancy, on_inputs, prior.classifier if prior else None),
            _fit_classifier(seen.setting, occupancy, on_setting, prior.baseline if prior else None),
            np.array([weights for weights, _ in fits]),
            np.array([log_variance for _, log_variance in fits]),
        )

    def scores(self, seen: Observation) -> tuple[Floats, Floats]:
        """The classifier's and the regression's, by mora and state."""
        ratio = (
            np.column_stack([seen.cues, seen.setting]) @ self.classifier - seen.setting @ self.baseline
        ) @ _DESIGN.T
        mora, state = np.divmod(np.arange(len(seen.trust) * states.COUNT), states.COUNT)
        density = np.zeros(len(mora))
        for move in (0, 1):
            log_variance = _spreading(seen, mora, state) @ self.log_variance[move]
            error = seen.moves[mora, move] - _predictors(seen, move, mora, state) @ self.regression[move]
            density -= (log_variance + (_DEGREES + 1) * np.log1p(error**2 / np.exp(log_variance) / _DEGREES)) / 2
        return ratio, density.reshape(-1, states.COUNT) * seen.trust[:, None]


def _fit_classifier(inputs: Floats, occupancy: Floats, penalty: Floats, prior: Floats | None) -> Floats:
    centre = np.zeros((inputs.shape[1], _DESIGN.shape[1])) if prior is None else prior
    mass = occupancy.sum(axis=1, keepdims=True)
    scale = (0.1 * (mass * inputs**2).sum(axis=0) + penalty)[:, None] ** -0.5  # evens out the curvature

    def loss(flat: Floats) -> tuple[float, Floats]:
        change = flat.reshape(centre.shape) * scale
        log_p = log_softmax(inputs @ ((centre + change) @ _DESIGN.T), axis=1)
        gradient = inputs.T @ (np.exp(log_p) * mass - occupancy) @ _DESIGN + penalty[:, None] * change
        return (penalty[:, None] * change**2).sum() / 2 - (occupancy * log_p).sum(), (gradient * scale).ravel()

    found = minimize(loss, np.zeros(centre.size), jac=True, method="L-BFGS-B", options={"maxiter": 50})
    return centre + found.x.reshape(centre.shape) * scale


def _predictors(seen: Observation, move: int, mora: Ints, state: Ints) -> Floats:
    so_far = move * seen.moves[mora, 0] * (1 - seen.history[mora, HISTORY.index("first")])
    history = np.column_stack([seen.history[mora], so_far])
    crossed = history[:, [*_SHAPED, -1], None] * _TRAITS[state, None, :]
    return np.column_stack(
        [3 * history, crossed.reshape(len(mora), (len(_SHAPED) + 1) * _TRAITS.shape[1]), _OWN[state]]
    )


def _spreading(seen: Observation, mora: Ints, state: Ints) -> Floats:
    return np.column_stack([seen.history[mora][:, _SPREADING], _TRAITS[state]])


def _fit_regression(
    seen: Observation, occupancy: Floats, move: int, stiffness: float, prior: AcousticModel | None
) -> tuple[Floats, Floats]:
    """By iteratively reweighted least squares for the mean, in turn with Fisher scoring for the log variance."""
    mora, state = np.nonzero(occupancy > 0.01)
    mass, target = occupancy[mora, state] * seen.trust[mora], seen.moves[mora, move]
    x, z = _predictors(seen, move, mora, state), _spreading(seen, mora, state)
    weights_0 = prior.regression[move] if prior else np.zeros(x.shape[1])
    spread_0 = prior.log_variance[move] if prior else np.append(np.log(0.05), np.zeros(z.shape[1] - 1))
    ridge = 40 * stiffness * np.eye(x.shape[1])
    hold = stiffness * np.diag(np.append(1.0, np.full(z.shape[1] - 1, 10.0)))
    weights, spread, robust = weights_0, spread_0, np.ones(len(mora))
    for _ in range(5):
        weighted = x.T * (mass * robust / np.exp(z @ spread))
        weights = weights_0 + np.linalg.solve(weighted @ x + ridge, weighted @ (target - x @ weights_0))
        squared = (target - x @ weights) ** 2 / np.exp(z @ spread)
        robust = (_DEGREES + 1) / (_DEGREES + squared)
        gradient = (z.T * mass) @ (robust * squared - 1) / 2 - hold @ (spread - spread_0)
        spread = spread + np.linalg.solve((z.T * mass) @ z / 2 + hold, gradient)
    return weights, spread
