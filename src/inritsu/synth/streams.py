"""What a state emits, as streams with multi-space distributions.

A stream is a few blocks of dimensions, each either present in a frame, with a Gaussian, or absent (NaN). Log F0 is
three such blocks, since a slope is also absent beside an unvoiced frame. The other streams have one, always present.
A row of a stream's statistics is the total count, then each block's Gaussian statistics (see `inritsu.hmm.stats`).
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.stats import categorical_likelihood, gaussian_likelihood, mean_and_variance, with_moments
from inritsu.signal.world import BANDS

STATES = 5  # of a phone
WINDOWS = np.array([[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]])  # value, delta and delta-delta, over three frames
_FLOOR = 0.01  # of the overall variance
_DURATION_FLOOR = 1.0  # frames squared
_PRIOR = 0.01  # frames' worth of presence and of absence, so that neither is ever impossible


class Stream(NamedTuple):
    name: str
    blocks: int
    width: int  # dimensions of a block
    trees: int = STATES

    @property
    def columns(self) -> int:
        """The length of a row of statistics."""
        return 1 + self.blocks * (1 + 2 * self.width)

    @property
    def parameters(self) -> int:
        """Of one leaf: means, variances and, if blocks can be absent, their weights."""
        return self.blocks * (2 * self.width + (self.blocks > 1))

    def moments(self, observations: Floats) -> Floats:
        """The statistics of each frame alone."""
        blocks = (np.nan_to_num(with_moments(x)) * ~np.isnan(x[:, :1]) for x in np.hsplit(observations, self.blocks))
        return np.hstack([np.ones((len(observations), 1)), *blocks])

    def by_block(self, stats: Floats) -> Floats:
        return stats[..., 1:].reshape(*stats.shape[:-1], self.blocks, -1)

    def floor(self, stats: Floats) -> Floats:
        """The least variance of each block's dimensions, given all the statistics that there are."""
        if self == DURATION:
            return np.full((1, STATES), _DURATION_FLOOR)
        return np.maximum(_FLOOR * mean_and_variance(self.by_block(stats.sum(axis=0)))[1], 1e-8)

    def likelihood(self, stats: Floats, floor: Floats) -> Floats:
        """The log likelihood of each row's data under its own best distribution."""
        blocks = self.by_block(stats)
        result = gaussian_likelihood(blocks, floor)
        if self.blocks > 1:
            total, present = np.broadcast_arrays(stats[..., :1], blocks[..., 0])
            result += categorical_likelihood(np.stack([total, present, total - present], axis=-1))
        return result.sum(axis=-1)


PITCH = Stream("log_f0", len(WINDOWS), 1)
APERIODICITY = Stream("bands", 1, len(WINDOWS) * BANDS)
DURATION = Stream("duration", 1, STATES, trees=1)  # one vector for each phone: the frames of its states


def all_streams(cepstra: int) -> tuple[Stream, ...]:
    """Those of the fields of `Features`, in their order and by their names, and then durations."""
    return Stream("cepstra", 1, len(WINDOWS) * cepstra), PITCH, APERIODICITY, DURATION


def with_dynamics(static: Floats) -> Floats:
    """The values, then their deltas, then their delta-deltas. A window that touches a NaN gives NaN."""
    padded = np.pad(static, ((1, 1), (0, 0)), mode="edge")
    taps = [padded[i : i + len(static)] for i in range(3)]
    return np.hstack([static, *(sum(w * tap for w, tap in zip(window, taps, strict=True)) for window in WINDOWS[1:])])


@dataclass(frozen=True)
class Densities:
    """A stream's distribution at each leaf."""

    gaussians: tuple[Mixtures, ...]  # for each block, one Gaussian to a leaf
    weights: Floats  # by leaf and block: the probability that it is present

    @staticmethod
    def estimate(stream: Stream, stats: Floats) -> "Densities":
        blocks = stream.by_block(stats)
        gaussians = []
        for i, floor in enumerate(stream.floor(stats)):
            fitted = Mixtures.from_stats(blocks[:, i], smoothing=0)
            gaussians.append(replace(fitted, variances=np.maximum(fitted.variances, floor)))
        weights = (np.minimum(blocks[..., 0], stats[:, :1]) + _PRIOR) / (stats[:, :1] + 2 * _PRIOR)
        return Densities(tuple(gaussians), weights if stream.blocks > 1 else np.ones_like(weights))

    @staticmethod
    def of(means: Floats, variances: Floats, weights: Floats) -> "Densities":
        leaves, blocks = weights.shape
        pairs = zip(np.hsplit(means, blocks), np.hsplit(variances, blocks), strict=True)
        return Densities(tuple(Mixtures(np.arange(leaves + 1), np.ones(leaves), *pair) for pair in pairs), weights)

    @property
    def means(self) -> Floats:
        return np.hstack([block.means for block in self.gaussians])

    @property
    def variances(self) -> Floats:
        return np.hstack([block.variances for block in self.gaussians])

    def log_likelihood(self, observations: Floats, leaves: Ints) -> Floats:
        """By frame and leaf."""
        if len(self.gaussians) == 1:
            return self.gaussians[0].log_likelihood(observations, leaves)
        total = np.zeros((len(observations), len(leaves)))
        blocks = np.hsplit(observations, len(self.gaussians))
        for block, gaussians, weight in zip(blocks, self.gaussians, self.weights[leaves].T, strict=True):
            present = np.log(weight) + gaussians.log_likelihood(np.nan_to_num(block), leaves)
            total += np.where(np.isnan(block[:, :1]), np.log1p(-weight), present)
        return total
