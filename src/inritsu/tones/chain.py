"""The forward-backward algorithm over a chain of choices, which both the tones and the breaks are."""

from collections.abc import Sequence

import numpy as np

from inritsu.arrays import Floats


def link_posteriors(links: Sequence[Floats]) -> tuple[list[Floats], float]:
    """Return the posterior of each pair of neighbouring states, and the log of the summed weight of all paths.

    links[i][..., a, b] is the weight of state a at place i with state b at place i + 1. A path weighs their product.
    Any leading axes hold separate chains, whose logs are added.

    >>> link_posteriors([np.array([[1.0, 1.0]]), np.array([[1.0], [3.0]])])[0][0].tolist()
    [[0.25, 0.75]]
    """
    forward, log_total = [np.ones_like(links[0][..., :1]).swapaxes(-1, -2)], 0.0  # rows
    for link in links:
        reached = forward[-1] @ link
        log_total += float(np.log(reached.sum(axis=-1)).sum())
        forward.append(_normalised(reached))
    posteriors, backward = [], np.ones_like(forward[-1]).swapaxes(-1, -2)  # a column
    for link, before in zip(reversed(links), reversed(forward[:-1]), strict=True):
        posteriors.append(_normalised(before.swapaxes(-1, -2) * link * backward.swapaxes(-1, -2)))
        backward = _normalised(link @ backward)
    return posteriors[::-1], log_total


def _normalised(matrices: Floats) -> Floats:
    return matrices / matrices.sum(axis=(-2, -1), keepdims=True)
