"""What is known of a candidate phrase without its words or its sound."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats
from inritsu.text.ja import kana

_LONGEST = 10  # morae; longer phrases share a weight
_HOLD = 0.1  # the precision of the Gaussian prior on the weights


def weak_nuclei(lattice: Lattice) -> Bools:
    """The candidates whose nucleus is on ー, ン or ッ, where Tokyo Japanese almost never has it."""
    weak = np.array([mora.text in (kana.LONG, "ン", "ッ") for mora in lattice.utterance.morae])
    return (lattice.nucleus > 1) & weak[lattice.start + lattice.nucleus - 1]


def shapes(lattice: Lattice) -> Floats:
    """(candidates, features): each one's length and kind of accent."""
    length, nucleus = lattice.stop - lattice.start, lattice.nucleus
    return np.column_stack(
        [
            np.eye(_LONGEST)[np.minimum(length, _LONGEST) - 1],
            length * (length > _LONGEST),
            nucleus == 0,
            nucleus == 1,
            (nucleus > 0) * np.log(length),
        ]
    )


def fit_shapes(cases: Sequence[tuple[Lattice, Floats]]) -> Floats:
    """The weights of `shapes` that best imitate the scores given with each lattice."""
    features = [shapes(lattice) for lattice, _ in cases]
    wanted = sum(lattice.posteriors(scores)[0] @ x for (lattice, scores), x in zip(cases, features, strict=True))

    def loss(weights: Floats) -> tuple[float, Floats]:
        value = _HOLD * weights @ weights / 2 - wanted @ weights
        gradient = _HOLD * weights - wanted
        for (lattice, _), x in zip(cases, features, strict=True):
            posteriors, log_total = lattice.posteriors(x @ weights)
            value += log_total
            gradient += posteriors @ x
        return value, gradient

    return minimize(loss, np.zeros(features[0].shape[1]), jac=True, method="L-BFGS-B", options={"ftol": 1e-5}).x
