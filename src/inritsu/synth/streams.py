"""What a state emits, as streams with multi-space distributions (MSD).

Those are from Tokuda, Masuko, Miyazaki and Kobayashi, "Multi-space probability distribution HMM".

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

STATES = 5  # in each phone
WINDOWS = np.array([[0, 1, 0], [-0.5, 0, 0.5], [1, -2, 1]])  # value, delta and delta-delta, over three frames
TAPS = WINDOWS.shape[1]
_FLOOR = 0.01  # the variance floor, as a share of the overall variance
_DURATION_FLOOR = 1.0  # frames squared
_PRIOR = 0.01  # frames' worth of presence and of absence, so that neither is ever impossible


class FeatureStream(NamedTuple):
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
        """The number of parameters in one leaf: means, variances and, if blocks can be absent, their weights."""
        return self.blocks * (2 * self.width + (self.blocks > 1))

    def moments(self, observations: Floats) -> Floats:
        """Return each frame's own statistics (frames, columns), from observations (frames, blocks * width)."""
        columns: list[Floats] = [np.ones((len(observations), 1))]
        for block in np.hsplit(observations, self.blocks):
            present = ~np.isnan(block[:, :1])
            columns.append(np.where(present, with_moments(block), 0))
        return np.hstack(columns)

    def by_block(self, stats: Floats) -> Floats:
        """Reshape statistics (..., columns) to each block's Gaussian statistics (..., blocks, 1 + 2 * width)."""
        return stats[..., 1:].reshape(*stats.shape[:-1], self.blocks, -1)

    def floor(self, stats: Floats) -> Floats:
        """Return the variance floor (blocks, width), from all of the stream's statistics (rows, columns)."""
        if self == DURATION:
            return np.full((1, STATES), _DURATION_FLOOR)
        _, overall_variance = mean_and_variance(self.by_block(stats.sum(axis=0)))
        return np.maximum(_FLOOR * overall_variance, 1e-8)

    def likelihood(self, stats: Floats, floor: Floats) -> Floats:
        """Return the log likelihood of each row's data under its own best distribution."""
        blocks = self.by_block(stats)
        result = gaussian_likelihood(blocks, floor)
        if self.blocks > 1:  # add the likelihood of each block's being present or absent
            total, present = np.broadcast_arrays(stats[..., :1], blocks[..., 0])
            result += categorical_likelihood(np.stack([total, present, total - present], axis=-1))
        return result.sum(axis=-1)


PITCH = FeatureStream("log_f0", len(WINDOWS), 1)
APERIODICITY = FeatureStream("bands", 1, len(WINDOWS) * BANDS)
DURATION = FeatureStream("duration", 1, STATES, trees=1)  # one vector for each phone: the frames of its states


def all_streams(cepstra: int) -> tuple[FeatureStream, ...]:
    """Return the streams of the vocoder's features, in the order of its fields, and then the stream of durations."""
    return FeatureStream("cepstra", 1, len(WINDOWS) * cepstra), PITCH, APERIODICITY, DURATION


def with_dynamics(static: Floats) -> Floats:
    """Append deltas and delta-deltas, giving (frames, 3 * dimensions). A window that touches a NaN gives NaN."""
    padded = np.pad(static, ((1, 1), (0, 0)), mode="edge")
    before, after = padded[:-2], padded[2:]
    dynamics = [left * before + middle * static + right * after for left, middle, right in WINDOWS[1:]]
    return np.hstack([static, *dynamics])


@dataclass(frozen=True)
class Densities:
    """A stream's distribution at each leaf."""

    gaussians: tuple[Mixtures, ...]  # for each block, one Gaussian to a leaf
    weights: Floats  # (leaves, blocks): the MSD weight, which is the probability that the block is present

    @staticmethod
    def estimate(stream: FeatureStream, stats: Floats) -> "Densities":
        """Estimate each leaf's distribution from statistics (leaves, columns)."""
        blocks = stream.by_block(stats)
        gaussians = []
        for i, floor in enumerate(stream.floor(stats)):
            fitted = Mixtures.from_stats(blocks[:, i], smoothing=0)
            gaussians.append(replace(fitted, variances=np.maximum(fitted.variances, floor)))
        total = stats[:, :1]
        present = np.minimum(blocks[..., 0], total)
        weights = (present + _PRIOR) / (total + 2 * _PRIOR)
        return Densities(tuple(gaussians), weights if stream.blocks > 1 else np.ones_like(weights))

    @staticmethod
    def of(means: Floats, variances: Floats, weights: Floats) -> "Densities":
        """Build the distributions from `means` and `variances`, which are (leaves, blocks * width)."""
        leaves, blocks = weights.shape
        by_block = zip(np.hsplit(means, blocks), np.hsplit(variances, blocks), strict=True)
        gaussians = [Mixtures(np.arange(leaves + 1), np.ones(leaves), mean, variance) for mean, variance in by_block]
        return Densities(tuple(gaussians), weights)

    @property
    def means(self) -> Floats:
        return np.hstack([block.means for block in self.gaussians])

    @property
    def variances(self) -> Floats:
        return np.hstack([block.variances for block in self.gaussians])

    def log_likelihood(self, observations: Floats, leaves: Ints) -> Floats:
        """Return the log likelihood (frames, leaves) of the observations (frames, blocks * width) at these leaves."""
        if len(self.gaussians) == 1:
            return self.gaussians[0].log_likelihood(observations, leaves)
        total = np.zeros((len(observations), len(leaves)))
        blocks = np.hsplit(observations, len(self.gaussians))
        for block, gaussians, weight in zip(blocks, self.gaussians, self.weights[leaves].T, strict=True):
            if_absent = np.log1p(-weight)
            if_present = np.log(weight) + gaussians.log_likelihood(np.nan_to_num(block), leaves)
            total += np.where(np.isnan(block[:, :1]), if_absent, if_present)
        return total
