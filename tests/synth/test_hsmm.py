from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.special import logsumexp
from scipy.stats import norm

from inritsu.synth.hsmm import forward_backward


@pytest.mark.parametrize("windows", [[(0, 11)] * 4, [(0, 4), (1, 7), (3, 11), (6, 11)], [(0, 1), (1, 2), (2, 11)]])
@pytest.mark.parametrize("spread", [1, 300])  # the second is far beyond what unscaled probabilities could hold
def test_it_sums_over_every_segmentation(windows, spread):
    rng, states, frames = np.random.default_rng(spread), len(windows), 11
    scores, means, variances = spread * rng.normal(size=(states, frames)), *rng.uniform(1, 5, (2, states))
    paths = [list(pairwise([0, *cuts, frames])) for cuts in combinations(range(1, frames), states - 1)]
    paths = [path for path in paths if all(w[0] <= a and b <= w[1] for (a, b), w in zip(path, windows, strict=True))]
    stays = np.diff(paths)[..., 0]
    inside = np.array([[[a <= t < b for t in range(frames)] for a, b in path] for path in paths])
    weights = (inside * scores).sum(axis=(1, 2)) + norm.logpdf(stays, means, np.sqrt(variances)).sum(axis=1)
    shares = np.exp(weights - logsumexp(weights))

    def ragged(matrix):
        return np.concatenate([row[a:b] for row, (a, b) in zip(matrix, windows, strict=True)])

    found = forward_backward(ragged(scores), np.array(windows), means, variances)
    assert found.log_likelihood == pytest.approx(logsumexp(weights))
    assert found.occupancy == pytest.approx(ragged(np.tensordot(shares, inside, 1)), abs=1e-8)
    assert found.durations == pytest.approx(np.column_stack([shares @ stays, shares @ stays**2]))
