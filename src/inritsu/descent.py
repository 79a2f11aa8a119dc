"""Adam, for the small neural networks."""

from collections.abc import Mapping

import numpy as np

from inritsu.arrays import Floats, Ints

_DAMPING = 0.03  # gradients here are sums over a batch, and any much smaller than this are noise


class Adam:
    """Climbs an objective by changing `parameters` in place, with decoupled weight decay."""

    def __init__(self, parameters: Mapping[str, Floats], decay: float) -> None:
        self._parameters, self._decay = parameters, decay
        self._moments = {name: np.zeros((2, *values.shape), values.dtype) for name, values in parameters.items()}

    def climb(self, gradients: Mapping[str, Floats], rate: float, rows: Mapping[str, Ints] | None = None) -> None:
        """A gradient named in `rows` is of those rows alone."""
        for name, gradient in gradients.items():
            own = (rows or {}).get(name, slice(None))
            mean, square = self._moments[name][:, own]
            mean, square = 0.9 * mean + 0.1 * gradient, 0.99 * square + 0.01 * gradient**2
            self._moments[name][:, own] = np.where(np.abs(mean) < 1e-20, 0, mean), square  # subnormals are slow
            values = self._parameters[name][own]
            self._parameters[name][own] = values + rate * (mean / (np.sqrt(square) + _DAMPING) - self._decay * values)
