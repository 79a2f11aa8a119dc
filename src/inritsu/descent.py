"""Adam, for the boundary refiner's network, which users train on their own machines and so without PyTorch."""

from collections.abc import Mapping

import numpy as np

from inritsu.arrays import Floats

_EPSILON = 0.03  # gradients here are sums over a batch, and any much smaller than this are noise
_TINY = 1e-20  # a smaller moment is set to 0, since subnormal numbers are slow


class Adam:
    """An optimiser that raises an objective in place, with decoupled weight decay and no bias correction."""

    def __init__(self, parameters: Mapping[str, Floats], decay: float) -> None:
        self._parameters = parameters
        self._decay = decay
        self._first_moments = {name: np.zeros_like(values) for name, values in parameters.items()}
        self._second_moments = {name: np.zeros_like(values) for name, values in parameters.items()}

    def climb(self, gradients: Mapping[str, Floats], rate: float) -> None:
        """Take one step uphill. Each gradient has the name and the shape of its parameter."""
        for name, gradient in gradients.items():
            first = 0.9 * self._first_moments[name] + 0.1 * gradient
            second = 0.99 * self._second_moments[name] + 0.01 * gradient**2
            self._first_moments[name][...] = np.where(np.abs(first) < _TINY, 0, first)
            self._second_moments[name][...] = second
            values = self._parameters[name]
            values += rate * (first / (np.sqrt(second) + _EPSILON) - self._decay * values)
