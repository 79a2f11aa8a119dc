"""Forward-backward through a chain of states with explicit, Gaussian durations."""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.compiled import compiled

_NEGLIGIBLE = 30.0  # nats below the best term of a sum


class Posteriors(NamedTuple):
    occupancy: Floats  # of each state at each frame of its window, laid out like the scores
    durations: Floats  # by state: the expected duration, and its expected square
    log_likelihood: float


def forward_backward(scores: Floats, windows: Ints, means: Floats, variances: Floats) -> Posteriors:
    """Each state is visited once, in order, for at least a frame; the first starts its window and the last ends its.

    State j may take the frames from windows[j, 0] up to windows[j, 1], and `scores` holds its log density at those,
    one state after another. Within the windows the sum is exact: there is no beam, and no longest duration.
    """
    starts, stops = np.ascontiguousarray(windows.T, np.int64)
    scores, means, variances = (np.ascontiguousarray(array, np.float64) for array in (scores, means, variances))
    return Posteriors(*_forward_backward(starts, stops, scores, means, variances))


@compiled
def _duration_scores(mean: float, variance: float, longest: int) -> Floats:
    scores, norm = np.empty(longest + 1), np.log(2 * np.pi * variance)
    for frames in range(longest + 1):
        scores[frames] = -0.5 * ((frames - mean) ** 2 / variance + norm)
    return scores


@compiled
def _forward_backward(
    starts: Ints, stops: Ints, scores: Floats, means: Floats, variances: Floats
) -> tuple[Floats, Floats, float]:
    # A window of n frames has n + 1 edges, and those of state j start at first[j] in the arrays below.
    states, widths = len(starts), stops - starts
    first = np.zeros(states + 1, np.int64)
    first[1:] = np.cumsum(widths + 1)
    summed = np.zeros(first[-1])  # the scores up to each edge, so that a stay costs one subtraction
    entering, leaving = np.full(first[-1], -np.inf), np.full(first[-1], -np.inf)  # all before this edge
    remaining = np.full(first[-1], -np.inf)  # all after this edge, given that the state is left there
    entering[0] = remaining[-1] = 0.0
    for j in range(states):
        at, stay = first[j], _duration_scores(means[j], variances[j], widths[j])
        for end in range(1, widths[j] + 1):
            summed[at + end] = summed[at + end - 1] + scores[at - j + end - 1]
            best, total = -np.inf, 0.0
            for begin in range(end):
                best = max(best, entering[at + begin] - summed[at + begin] + stay[end - begin])
            if best == -np.inf:
                continue
            for begin in range(end):
                term = entering[at + begin] - summed[at + begin] + stay[end - begin] - best
                if term > -_NEGLIGIBLE:
                    total += np.exp(term)
            leaving[at + end] = best + np.log(total) + summed[at + end]
            if j + 1 < states and starts[j + 1] <= starts[j] + end <= stops[j + 1]:
                entering[first[j + 1] + starts[j] + end - starts[j + 1]] = leaving[at + end]

    likelihood = leaving[-1]
    occupancy, durations = np.zeros(len(scores)), np.zeros((states, 2))
    for j in range(states - 1, -1, -1):
        at, stay = first[j], _duration_scores(means[j], variances[j], widths[j])
        inside = 0.0
        for begin in range(widths[j]):
            inside -= np.exp(leaving[at + begin] + remaining[at + begin] - likelihood)
            best, total, frames, squares = -np.inf, 0.0, 0.0, 0.0
            for end in range(begin + 1, widths[j] + 1):
                best = max(best, remaining[at + end] + summed[at + end] + stay[end - begin])
            onward = best - summed[at + begin]
            if entering[at + begin] + onward - likelihood > -_NEGLIGIBLE:
                for end in range(begin + 1, widths[j] + 1):
                    term = remaining[at + end] + summed[at + end] + stay[end - begin] - best
                    if term > -_NEGLIGIBLE:
                        share = np.exp(term)
                        total += share
                        frames += share * (end - begin)
                        squares += share * (end - begin) ** 2
                scale = np.exp(entering[at + begin] + onward - likelihood)
                inside += scale * total
                durations[j, 0] += scale * frames
                durations[j, 1] += scale * squares
                if j:
                    remaining[first[j - 1] + starts[j] + begin - starts[j - 1]] = onward + np.log(total)
            occupancy[at - j + begin] = max(inside, 0.0)
    return occupancy, durations, likelihood
