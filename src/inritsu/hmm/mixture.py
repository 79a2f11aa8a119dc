"""A bank of diagonal Gaussian mixtures, one for each state, leaf or class, which every model uses."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.hmm.stats import mean_and_variance, with_moments

_BLOCK = 2048  # frames scored at a time
_NO_DATA = 1e-3  # a component with fewer frames than this counts as having no data
_SPLIT_DISTANCE = 0.3  # standard deviations by which the halves of a component move apart, each way


@dataclass(frozen=True)
class Mixtures:
    """A bank of mixtures, in which mixture m owns the components edges[m]:edges[m + 1]."""

    edges: Ints  # (mixtures + 1,)
    weights: Floats  # (components,)
    means: Floats  # (components, dimensions)
    variances: Floats  # (components, dimensions)

    def __len__(self) -> int:
        return len(self.edges) - 1

    @staticmethod
    def from_stats(stats: Floats, smoothing: float) -> "Mixtures":
        """Estimate one Gaussian for each row of statistics."""
        mean, variance = mean_and_variance(stats)
        return Mixtures(np.arange(len(stats) + 1), np.ones(len(stats)), mean, variance).updated(stats, smoothing)

    @staticmethod
    def fit(frames: Floats, classes: Ints, sizes: Ints, smoothing: float, iterations: int = 5) -> "Mixtures":
        """Fit a mixture of sizes[class] components to each class, by splitting and EM.

        Here and below, `frames` is (frames, dimensions), and `classes` has the number of each frame's mixture.
        """
        count = len(sizes)
        shape = count, frames.shape[1]
        model = Mixtures(np.arange(count + 1), np.ones(count), np.zeros(shape), np.ones(shape))
        model = model.updated(model.accumulate(frames, classes), smoothing)
        while (np.diff(model.edges) < sizes).any():
            model = model.split(np.minimum(sizes, 2 * np.diff(model.edges)))
            for _ in range(iterations):
                model = model.updated(model.accumulate(frames, classes), smoothing)
        return model

    @cached_property
    def owner(self) -> Ints:
        """Return the mixture of each component."""
        return np.repeat(np.arange(len(self)), np.diff(self.edges))

    @cached_property
    def _coefficients(self) -> Floats:
        """Return the matrix that turns a frame's moments into each component's weighted log density."""
        precision = 1 / self.variances
        norm = (np.log(2 * np.pi * self.variances) + self.means**2 * precision).sum(axis=1)
        return np.column_stack([np.log(self.weights) - norm / 2, self.means * precision, -precision / 2])

    def log_likelihood(self, frames: Floats, mixtures: Ints | None = None) -> Floats:
        """Return the log densities (frames, mixtures), in the frames' floating-point precision."""
        mixtures = np.arange(len(self)) if mixtures is None else mixtures
        first, sizes = self.edges[mixtures], np.diff(self.edges)[mixtures]
        # Layer k holds component k of every mixture that has one, so that each step is on whole rows.
        layers = [np.flatnonzero(sizes > k) for k in range(sizes.max())]
        coefficients = [self._coefficients[first[rows] + k].astype(frames.dtype) for k, rows in enumerate(layers)]
        result = np.empty((len(frames), len(mixtures)), frames.dtype)
        for start in range(0, len(frames), _BLOCK):
            moments = with_moments(frames[start : start + _BLOCK]).T
            result[start : start + _BLOCK] = _log_sum(layers, [layer @ moments for layer in coefficients]).T
        return result

    def _by_mixture(self, frames: Floats, classes: Ints) -> Iterator[tuple[Ints, slice, Floats, Floats]]:
        """Yield for each mixture that has frames: their rows, its components, and their moments and scores."""
        order = np.argsort(classes, kind="stable")
        bounds = np.searchsorted(classes[order], np.arange(len(self) + 1))
        moments = with_moments(frames[order].astype(np.float64))
        for mixture in np.flatnonzero(np.diff(bounds)).tolist():
            rows = slice(bounds[mixture], bounds[mixture + 1])
            components = slice(self.edges[mixture], self.edges[mixture + 1])
            yield order[rows], components, moments[rows], moments[rows] @ self._coefficients[components].T

    def of_own(self, frames: Floats, classes: Ints) -> Floats:
        """Return the log density of each frame under the mixture of its class."""
        result = np.empty(len(frames))
        for rows, _, _, scores in self._by_mixture(frames, classes):
            result[rows] = np.logaddexp.reduce(scores, axis=1)
        return result

    def best_components(self, frames: Floats, classes: Ints) -> Ints:
        """Return the likeliest component for each frame, within the mixture of its class."""
        result = np.empty(len(frames), np.int64)
        for rows, components, _, scores in self._by_mixture(frames, classes):
            result[rows] = components.start + scores.argmax(axis=1)
        return result

    def accumulate(self, frames: Floats, classes: Ints) -> Floats:
        """Return the Gaussian statistics of each component, with each frame assigned to the mixture of its class."""
        stats = np.zeros_like(self._coefficients)
        for _, components, moments, scores in self._by_mixture(frames, classes):
            shares = np.exp(scores - scores.max(axis=1, keepdims=True))
            stats[components] = (shares / shares.sum(axis=1, keepdims=True)).T @ moments
        return stats

    def updated(self, stats: Floats, smoothing: float) -> "Mixtures":
        """Re-estimate from each component's statistics.

        Variances are drawn towards the average one as if by `smoothing` more frames, which keeps rare components
        broad. A component with no data keeps its mean, or takes the overall one if its whole mixture has none.
        """
        count = stats[:, :1]
        mean, variance = mean_and_variance(stats)
        overall_mean, overall_variance = mean_and_variance(stats.sum(axis=0))
        average = (count * variance).sum(axis=0) / count.sum()
        variance = (count * variance + smoothing * average) / np.maximum(count + smoothing, 1e-10)
        mixture_count = np.add.reduceat(count, self.edges[:-1])[self.owner]
        mixture_size = np.diff(self.edges)[self.owner, None]
        mean = np.where(count < _NO_DATA, self.means, mean)
        mean = np.where(mixture_count < _NO_DATA, overall_mean, mean)
        variance = np.where(mixture_count < _NO_DATA, overall_variance, variance)
        variance_floor = 1e-3 * overall_variance + 1e-8
        weights = (count + _NO_DATA) / (mixture_count + _NO_DATA * mixture_size)
        return Mixtures(self.edges, weights[:, 0], mean, np.maximum(variance, variance_floor))

    def split(self, sizes: Ints) -> "Mixtures":
        """Grow each mixture to its size, at most double, by splitting its heaviest components."""
        source: list[int] = []  # for each new component, the old component that it comes from
        direction: list[int] = []  # the direction in which each new mean moves: 0 if the component was not split
        for mixture, size in enumerate(sizes):
            components = np.arange(self.edges[mixture], self.edges[mixture + 1])
            heaviest_first = components[np.argsort(-self.weights[components], kind="stable")]
            for rank, component in enumerate(heaviest_first):
                directions = (-1, 1) if rank < size - len(components) else (0,)
                source += [component] * len(directions)
                direction += directions
        weights = self.weights[source] * np.where(direction, 0.5, 1)
        means = self.means[source] + _SPLIT_DISTANCE * np.array(direction)[:, None] * np.sqrt(self.variances[source])
        edges = np.searchsorted(self.owner[source], np.arange(len(self) + 1))
        return Mixtures(edges, weights, means, self.variances[source])


def _log_sum(layers: Sequence[Ints], scores: Sequence[Floats]) -> Floats:
    """Return the log-sum-exp over components, as (mixtures, frames). scores[k] is of the mixtures layers[k]."""
    if len(layers) == 1:
        return scores[0]
    best = scores[0].copy()
    for mixtures, score in zip(layers[1:], scores[1:], strict=True):
        best[mixtures] = np.maximum(best[mixtures], score)
    total = np.zeros_like(best)
    for mixtures, score in zip(layers, scores, strict=True):
        total[mixtures] += np.exp(np.maximum(score - best[mixtures], -50))  # any less would be a slow subnormal
    return best + np.log(total)
