"""A semi-Markov CRF on hashed features."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from inritsu.accent.joint.text_features import BITS, FeatureBlock
from inritsu.arrays import Floats

_NEGLIGIBLE = 2e-3  # a row with a smaller gradient is left alone, which keeps most weights at zero


class Case(NamedTuple):
    blocks: list[FeatureBlock]
    gradient: Callable[[Floats], Floats]  # of the label's log likelihood, at the candidates' scores


def scores(weights: Floats, blocks: Sequence[FeatureBlock]) -> Floats:
    """Return the sum of each candidate's feature weights."""
    total = np.zeros(len(blocks[0].candidate))
    for block in blocks:
        of_rows = weights[block.indices].sum(axis=1)
        total += np.bincount(block.candidate, of_rows[block.row], len(total))
    return total


def train(cases: Sequence[Case], epochs: int, rate: float) -> Floats:
    """Train weights for the labels' likelihood by AdaGrad, and return their average over the later epochs."""
    rng = np.random.default_rng(0)
    weights = np.zeros(1 << BITS, np.float32)
    total = np.zeros_like(weights)
    squares = np.ones_like(weights)  # AdaGrad's sum of each weight's squared gradients
    for epoch in range(epochs):
        for i in rng.permutation(len(cases)):
            blocks = cases[i].blocks
            gradient = cases[i].gradient(scores(weights, blocks))
            for block in blocks:
                of_rows = np.bincount(block.row, gradient[block.candidate], len(block.indices)).astype(np.float32)
                rows = np.flatnonzero(np.abs(of_rows) > _NEGLIGIBLE)
                indices = block.indices[rows].ravel()
                steps = np.repeat(of_rows[rows], block.indices.shape[1])
                np.add.at(squares, indices, steps**2)
                np.add.at(weights, indices, rate * steps / np.sqrt(squares[indices]))
        if epoch >= epochs // 2:
            total += weights
    return total / (epochs - epochs // 2)
