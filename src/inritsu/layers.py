"""The layers of the small networks that run in NumPy. Weights have PyTorch's names and shapes, and rows are frames."""

from collections.abc import Mapping

import numpy as np

from inritsu.arrays import Floats


class Layers:
    def __init__(self, weights: Mapping[str, Floats]) -> None:
        self.weights = {name: array.astype(np.float32) for name, array in weights.items()}

    def linear(self, name: str, x: Floats) -> Floats:
        return x @ self.weights[f"{name}.weight"].T + self.weights[f"{name}.bias"]

    def convolution(self, name: str, x: Floats, dilation: int = 1) -> Floats:
        """Apply a convolution over three frames, with zeros beyond the ends."""
        padded = np.pad(x, ((dilation, dilation), (0, 0)))
        return self.linear(name, np.hstack([padded[: len(x)], x, padded[2 * dilation :]]))

    def norm(self, name: str, x: Floats) -> Floats:
        standard = (x - x.mean(axis=-1, keepdims=True)) / np.sqrt(x.var(axis=-1, keepdims=True) + 1e-5)
        return standard * self.weights[f"{name}.weight"] + self.weights[f"{name}.bias"]


def relu(x: Floats) -> Floats:
    return np.maximum(x, 0)


def sigmoid(x: Floats) -> Floats:
    """Compute the sigmoid by way of tanh, which cannot overflow."""
    return (1 + np.tanh(x / 2)) / 2
