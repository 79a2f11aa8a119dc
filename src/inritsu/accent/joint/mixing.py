"""The weights with which several scores add up, fitted so that the posteriors are probabilities.

Each function takes one lattice, which may be many joined end to end, and scores in columns: (candidates, scores).
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize import minimize

from inritsu.accent.joint.text_prior import TextPrior
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats

_Slope = Callable[[Floats], tuple[float, Floats]]  # a log likelihood and its gradient, at some weights
_CLEAR_GAIN = 2.0  # standard errors
_LONGEST = 10  # morae; longer phrases share a weight
_DEVIATION_FACTORS = 2.0 ** np.arange(-3, 2.1, 0.5)  # of the odds of the setting, that are tried
_DEVIATION_HOLD = 2.0  # the precision of the prior on the log of that factor


def fit_to_labels(lattice: Lattice, columns: Floats, right: Bools, start: Floats, hold: Floats | float = 0.0) -> Floats:
    """The weights under which the candidates that the labels allow are likeliest."""
    return _maximise(_ratio(lattice, columns, np.where(right, 0, -np.inf), 0), start, hold)


def is_clearly_better(lattice: Lattice, right: Bools, new: Floats, old: Floats) -> bool:
    """Whether the `new` scores get so many more labelled phrases right that it is no accident (McNemar's test)."""
    now, before = ({int(c) for c in lattice.best(scores) if right[c]} for scores in (new, old))
    gained, lost = len(now - before), len(before - now)
    return gained - lost > _CLEAR_GAIN * np.sqrt(gained + lost)


def fit_to_text(lattice: Lattice, columns: Floats, text: Floats, start: Floats, hold: float) -> Floats:
    """How far acoustic scores can be trusted, with no labels.

    Text and audio are two views of one labelling. The weights are those under which the audio best predicts the text's
    view, compared with a view that knows only how long and of what types phrases tend to be.
    """
    shapes = _shapes(lattice)
    wanted = lattice.posteriors(text)[0] @ shapes

    def imitation(weights: Floats) -> tuple[float, Floats]:
        expected, log_total = lattice.posteriors(shapes @ weights)
        return float(wanted @ weights) - log_total, wanted - expected @ shapes

    counts = np.abs(wanted) + 1  # shapes that are seen more often take smaller steps
    blind = shapes @ _maximise(imitation, np.zeros(shapes.shape[1]), 0.1, counts**-0.5)
    return np.maximum(_maximise(_ratio(lattice, columns, text, blind), start, hold), 0)


def fit_deviation(lattice: Lattice, text: TextPrior, audio: Floats, setting: float) -> float:
    """How often this speaker's accents are unforeseen: the rate under which the audio is likeliest, near `setting`."""
    odds = setting / (1 - setting) * _DEVIATION_FACTORS
    rates = odds / (1 + odds)
    log_likelihoods = np.array([lattice.posteriors(text.loosened(rate) + audio)[1] for rate in rates])
    return float(rates[np.argmax(log_likelihoods - _DEVIATION_HOLD * np.log(_DEVIATION_FACTORS) ** 2 / 2)])


def _maximise(slope: _Slope, start: Floats, hold: Floats | float, scale: Floats | float = 1.0) -> Floats:
    """Under a Gaussian prior at `start` with precision `hold`. `scale` is the size of a step in each weight."""

    def loss(steps: Floats) -> tuple[float, Floats]:
        offset = scale * steps
        value, gradient = slope(start + offset)
        return np.sum(hold * offset**2) / 2 - value, scale * (hold * offset - gradient)

    found = minimize(loss, np.zeros(len(start)), jac=True, method="L-BFGS-B", options={"ftol": 1e-5, "maxiter": 25})
    return start + scale * found.x


def _ratio(lattice: Lattice, columns: Floats, above: Floats, below: Floats | float) -> _Slope:
    """The log of the sum over labellings with the scores `above` added, over that with the scores `below`."""

    def slope(weights: Floats) -> tuple[float, Floats]:
        scores = columns @ weights
        wanted, top = lattice.posteriors(scores + above)
        expected, bottom = lattice.posteriors(scores + below)
        return top - bottom, (wanted - expected) @ columns

    return slope


def _shapes(lattice: Lattice) -> Floats:
    """(candidates, shapes): each one's length and kind of accent."""
    length, nucleus = lattice.stop - lattice.start, lattice.nucleus
    kinds = [length * (length > _LONGEST), nucleus == 0, nucleus == 1, (nucleus > 0) * np.log(length)]
    return np.column_stack([np.eye(_LONGEST)[np.minimum(length, _LONGEST) - 1], *kinds])
