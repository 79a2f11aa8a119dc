"""Fitting the probability that a transcript is right, to alignments of right and wrong ones."""

import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from inritsu.align.neural.fit import Calibration, Detector
from inritsu.align.neural.gop import Gop
from inritsu.arrays import Bools, Floats
from inritsu.folds import folds

_UNITS, _MEMBERS, _EPOCHS, _PENALTY = 16, 3, 30, 0.01


class Trial(NamedTuple):
    speaker: int
    condition: str
    fault: str  # what is wrong with the transcript, such as a word; or nothing
    measures: Floats  # (pieces, measures)
    telling: Bools  # (pieces,): the speech of a right transcript, or where a wrong one departs from the right one

    @property
    def right(self) -> bool:
        return not self.fault

    @staticmethod
    def of(speaker: int, condition: str, fault: str, gop: Gop, right: Gop) -> "Trial":
        telling = right.by_piece(right.spoken) > 0 if gop is right else gop.differs_from(right)
        return Trial(speaker, condition, fault, gop.measures(), telling)


def calibrate(trials: Sequence[Trial], prior: float) -> Calibration:
    """Fit the calibration. The regression learns from detectors that never heard the speaker, as in real use.

    `prior` is the share of wrong transcripts that the probability assumes.
    """
    summaries, right = [], []
    for fold in folds(trials, 3, group=lambda trial: trial.speaker):
        detector = _detector(fold.train)
        summaries += [detector.summary(trial.measures) for trial in fold.test]
        right += [trial.right for trial in fold.test]
    *weights, bias = _regression(np.array(summaries), np.array(right), prior)
    return Calibration(_detector(trials), np.array(weights), float(bias))


def _regression(summaries: Floats, right: Bools, prior: float) -> Floats:
    """Fit a logistic regression in which a worse stretch never raises the fit, lest an all-wrong transcript pass."""
    design, weights = np.column_stack([summaries, np.ones(len(right))]), _to_prior(right, prior)

    def cost(coefficients: Floats) -> tuple[float, Floats]:
        odds = design @ coefficients
        loss = float(weights @ np.logaddexp(0, np.where(right, -odds, odds)))
        return loss, design.T @ (weights * (expit(odds) - right))

    worse, free = (None, 0), (None, None)
    return minimize(cost, np.zeros(design.shape[1]), jac=True, bounds=[worse, worse, free, worse, free]).x


def _to_prior(right: Bools, prior: float) -> Floats:
    """Return weights that give the wrong transcripts the share `prior` of the total."""
    return np.where(right, (1 - prior) / right.mean(), prior / (1 - right.mean()))


def _detector(trials: Sequence[Trial]) -> Detector:
    """Train a few perceptrons, and return their mean as one perceptron with all their hidden units."""
    measures = np.concatenate([trial.measures[trial.telling] for trial in trials]).astype(np.float32)
    wrong = np.concatenate([np.full(trial.telling.sum(), not trial.right) for trial in trials])
    settings = {"alpha": _PENALTY, "max_iter": _EPOCHS, "learning_rate_init": 0.01, "batch_size": 512}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        members = [MLPClassifier((_UNITS,), random_state=seed, **settings) for seed in range(_MEMBERS)]
        members = [member.fit(measures, wrong) for member in members]
    return Detector(
        hidden_weights=np.hstack([member.coefs_[0] for member in members]),
        hidden_biases=np.concatenate([member.intercepts_[0] for member in members]),
        weights=np.concatenate([member.coefs_[1][:, 0] for member in members]) / _MEMBERS,
        bias=float(np.mean([member.intercepts_[1] for member in members])),
    )
