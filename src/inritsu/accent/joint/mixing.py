"""The weights with which several scores add up, fitted so that the posteriors are probabilities."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import minimize

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats

_Slope = Callable[[Floats], tuple[float, Floats]]  # a log likelihood and its gradient, at some weights


def loosened(lattice: Lattice, scores: Floats, deviation: float) -> Floats:
    """The text score, allowing that with this probability a phrase is said with any accent type at all."""
    if not deviation:
        return scores
    of_span = np.logaddexp.reduceat(scores, np.flatnonzero(lattice.nucleus == 0))[lattice.span]
    return np.logaddexp(scores + np.log1p(-deviation), of_span + np.log(deviation / (lattice.stop - lattice.start)))


def _maximise(terms: Sequence[_Slope], start: Floats, hold: Floats | float) -> Floats:
    """Under a Gaussian prior at `start` with precision `hold`."""

    def loss(weights: Floats) -> tuple[float, Floats]:
        values, slopes = zip(*(term(weights) for term in terms), strict=True)
        offset = weights - start
        return np.sum(hold * offset**2) / 2 - sum(values), hold * offset - np.sum(slopes, axis=0)

    return minimize(loss, start, jac=True, method="L-BFGS-B", options={"ftol": 1e-6}).x


def _ratio(lattice: Lattice, columns: Floats, above: Floats, below: Floats | float) -> _Slope:
    """The log of the sum over labellings with the scores `above` added, over that with the scores `below`."""

    def term(weights: Floats) -> tuple[float, Floats]:
        scores = columns @ weights
        (wanted, top), (expected, bottom) = lattice.posteriors(scores + above), lattice.posteriors(scores + below)
        return top - bottom, (wanted - expected) @ columns

    return term


def fit_to_labels(cases: Sequence[tuple[Lattice, Floats, Bools]], start: Floats, hold: Floats | float = 0.0) -> Floats:
    """A case is a lattice, its candidates' scores in columns, and which candidates its label allows."""
    return _maximise([_ratio(one, x, np.where(right, 0, -np.inf), 0) for one, x, right in cases], start, hold)


def fit_to_text(cases: Sequence[tuple[Lattice, Floats, Floats]], start: Floats, hold: float) -> Floats:
    """How far acoustic scores can be trusted, with no labels. A case has them in columns, and then the text score.

    Text and audio are two views of one labelling. The weights are those under which the audio best predicts the text's
    view, compared with a view that knows only how long and of what types phrases tend to be.
    """
    shapes = [_shapes(lattice) for lattice, _, _ in cases]

    def matching(lattice: Lattice, shape: Floats, text: Floats) -> _Slope:
        wanted = lattice.posteriors(text)[0] @ shape

        def term(weights: Floats) -> tuple[float, Floats]:
            expected, total = lattice.posteriors(shape @ weights)
            return float(wanted @ weights) - total, wanted - expected @ shape

        return term

    paired = list(zip(cases, shapes, strict=True))
    blind = _maximise(
        [matching(one, shape, text) for (one, _, text), shape in paired], np.zeros(shapes[0].shape[1]), 0.1
    )
    return np.maximum(
        _maximise([_ratio(one, x, text, shape @ blind) for (one, x, text), shape in paired], start, hold), 0
    )


def _shapes(lattice: Lattice) -> Floats:
    length, nucleus = lattice.stop - lattice.start, lattice.nucleus
    kinds = [length * (length > 10), nucleus == 0, nucleus == 1, (nucleus > 0) * np.log(length)]
    return np.column_stack([np.eye(10)[np.minimum(length, 10) - 1], *kinds])
