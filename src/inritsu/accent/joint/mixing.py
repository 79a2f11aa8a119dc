"""Fitting how the scores add up: their weights to labels, and the rate of unforeseen accents to the audio.

Each function takes one lattice, which may be many joined end to end, and scores in columns: (candidates, scores).
"""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from inritsu.accent.joint.text_prior import TextPrior
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats

_CLEAR_GAIN = 2.0  # standard errors by which new scores must win
_CLEAR_GAIN_BY_EAR = 4.0  # the same with no labels; a smaller gain by ear brought none in egs/accent_benchmark
_SURE = 0.8  # the posterior above which the text is taken to be right
_CLEAR_LIKELIHOOD = 10.0  # nats by which another prior must be likelier than the first
_DEVIATION_FACTORS = 2.0 ** np.arange(0, 3.1, 0.5)  # the factors that are tried on the odds of the --deviation setting
_DEVIATION_HOLD = 2.0  # the precision of the prior on the log of those factors


def fit_to_labels(lattice: Lattice, columns: Floats, right: Bools, start: Floats, hold: Floats | float = 0.0) -> Floats:
    """Return the weights under which the candidates that the labels allow are likeliest.

    The weights have a Gaussian prior at `start`, with precision `hold`.
    """

    def loss(offset: Floats) -> tuple[float, Floats]:
        gradient, log_likelihood = lattice.gradient(columns @ (start + offset), right)
        return np.sum(hold * offset**2) / 2 - log_likelihood, hold * offset - gradient @ columns

    found = minimize(loss, np.zeros(len(start)), jac=True, method="L-BFGS-B", options={"ftol": 1e-5, "maxiter": 25})
    return start + found.x


def is_clearly_better(lattice: Lattice, right: Bools, new: Floats, old: Floats) -> bool:
    """Tell whether the `new` scores get significantly more labelled phrases right (McNemar's test)."""
    now, before = ({int(c) for c in lattice.best(scores) if right[c]} for scores in (new, old))
    return _is_significant(now, before, _CLEAR_GAIN)


def hears_clearly_better(lattice: Lattice, text: TextPrior, new: Floats, old: Floats) -> bool:
    """Tell whether the `new` scores of the audio find significantly more of the accents that the text is sure of.

    The audio is given each phrase's span and no help from the words, so agreeing with the text is no shortcut.
    """
    is_sure = lattice.posteriors(text.span + text.accent)[0] > _SURE

    def found(audio: Floats) -> set[int]:
        scores = text.unforeseen + audio
        best = np.maximum.reduceat(scores, np.flatnonzero(lattice.nucleus == 0))[lattice.span]
        return set(np.flatnonzero(is_sure & (scores == best)).tolist())

    return _is_significant(found(new), found(old), _CLEAR_GAIN_BY_EAR)


def _is_significant(now: set[int], before: set[int], standard_errors: float) -> bool:
    gained, lost = len(now - before), len(before - now)
    return bool(gained - lost > standard_errors * np.sqrt(gained + lost))


def likeliest_prior(lattice: Lattice, priors: Sequence[Floats], audio: Floats) -> int:
    """Return the number of the prior under which the audio is likeliest. The first stays unless it clearly loses."""
    log_likelihoods = [lattice.posteriors(prior + audio)[1] - lattice.posteriors(prior)[1] for prior in priors]
    log_likelihoods[0] += _CLEAR_LIKELIHOOD
    return int(np.argmax(log_likelihoods))


def agreement(lattice: Lattice, text: TextPrior, deviation: float, audio: Floats) -> float:
    """Return the log likelihood ratio of the audio under the text's accents, against accents that ignore the text."""
    return lattice.posteriors(text.loosened(deviation) + audio)[1] - lattice.posteriors(text.blind + audio)[1]


def fit_deviation(lattice: Lattice, text: TextPrior, audio: Floats, setting: float) -> float:
    """Estimate how often the speaker's accents depart from the text, from the audio and a prior at `setting`.

    The estimate is never below the setting: a model that learned from the text understates the departures from it.
    """
    odds = setting / (1 - setting) * _DEVIATION_FACTORS
    rates = odds / (1 + odds)
    log_likelihoods = np.array([lattice.posteriors(text.loosened(rate) + audio)[1] for rate in rates])
    return float(rates[np.argmax(log_likelihoods - _DEVIATION_HOLD * np.log(_DEVIATION_FACTORS) ** 2 / 2)])
