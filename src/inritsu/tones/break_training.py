"""Learning the break model's weights from the user's labels."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.sparse import csr_matrix

from inritsu.arrays import Floats, Ints
from inritsu.text.zh.polyphones import Features
from inritsu.tones.breaks import LENGTHS, BreakModel, Weights, expected

_PENALTY = 2.0  # on the squared distance of each weight from the one that it started with
_ITERATIONS = 40


class Example(NamedTuple):
    junctures: Sequence[Features]
    levels: Sequence[int]  # of the break at each juncture


class _Junctures(NamedTuple):
    """Examples with equally many junctures."""

    design: csr_matrix  # a row for each juncture, and a column for each feature
    levels: Ints  # (examples, junctures)


def adapted(model: BreakModel, examples: Sequence[Example]) -> BreakModel:
    """Maximise the probability of the examples' breaks, under a Gaussian prior about the model's weights."""
    seen = Counter(name for one in examples for features in one.junctures for name in features)
    others = {name for name, count in seen.items() if count > 1}.union(*model.levels) - {*LENGTHS}
    index = {name: i for i, name in enumerate([*LENGTHS, *sorted(others)])}
    by_size = defaultdict(list)
    for one in examples:
        by_size[len(one.levels)].append(one)
    batches = [_batch(own, index) for size, own in by_size.items() if size]
    return BreakModel([_fitted(prior, level, batches, list(index)) for level, prior in enumerate(model.levels, 1)])


def _batch(examples: Sequence[Example], index: dict[str, int]) -> _Junctures:
    rows = [features for one in examples for features in one.junctures]
    cells = [(value, i, index[name]) for i, row in enumerate(rows) for name, value in row.items() if name in index]
    values, *places = zip(*cells, strict=True)
    return _Junctures(csr_matrix((values, places), (len(rows), len(index))), np.array([one.levels for one in examples]))


def _counts(batch: _Junctures, weights: Floats, least: int, forced: int) -> tuple[Floats, float]:
    """Return each feature's expected count and the log total, with breaks only where the truth is `least` or more."""
    scores = (batch.design @ weights).reshape(batch.levels.shape)
    found = expected(scores, weights[: len(LENGTHS)], batch.levels >= least, batch.levels >= forced)
    counts = batch.design.T @ found.breaks.ravel()
    counts[: len(LENGTHS)] = found.lengths
    return counts, found.log_total


def _fitted(prior: Weights, level: int, batches: Sequence[_Junctures], names: Sequence[str]) -> Weights:
    centre = np.array([prior.get(name, 0.0) for name in names])
    observed = sum((_counts(batch, centre, level, level)[0] for batch in batches), np.zeros(len(names)))

    def loss(weights: Floats) -> tuple[float, Floats]:
        total = _PENALTY * ((weights - centre) ** 2).sum() / 2 - observed @ weights
        gradient = _PENALTY * (weights - centre) - observed
        for batch in batches:
            counts, log_total = _counts(batch, weights, level - 1, forced=np.iinfo(int).max)
            total, gradient = total + log_total, gradient + counts
        return total, gradient

    found = minimize(loss, centre, jac=True, method="L-BFGS-B", options={"maxiter": _ITERATIONS}).x
    return dict(zip(names, found.round(4).tolist(), strict=True))
