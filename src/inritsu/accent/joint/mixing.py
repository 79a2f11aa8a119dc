"""The weights with which several scores add up, fitted so that the posteriors are probabilities."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import minimize

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats


def fit_mix(cases: Sequence[tuple[Lattice, Floats, Bools]], start: Floats, hold: Floats | float = 0.0) -> Floats:
    """The likeliest weights, under a Gaussian prior at `start` with precision `hold`.

    A case is a lattice, its candidates' scores in columns, and which candidates its label allows.
    """

    def loss(mix: Floats) -> tuple[float, Floats]:
        total, slope = float(np.sum(hold * (mix - start) ** 2) / 2), hold * (mix - start)
        for lattice, columns, right in cases:
            gradient, log_likelihood = lattice.gradient(columns @ mix, right)
            total, slope = total - log_likelihood, slope - gradient @ columns
        return total, slope

    return minimize(loss, start, jac=True, method="L-BFGS-B").x
