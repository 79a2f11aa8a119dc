"""Forward-backward through a chain of states with explicit, Gaussian durations.

This is the generalised forward-backward algorithm of Zen, Tokuda, Masuko, Kobayashi and Kitamura, "A hidden
semi-Markov model-based speech synthesis system", in logarithms, with each state held to a window of frames.

The passes work on the edges between frames. A state whose window has n frames has n + 1 edges, and a stay in it runs
from one edge, `begin`, to a later one, `end`. Each array over edges has those of all the states, one after another.
"""

from typing import NamedTuple

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.compiled import compiled

_NEGLIGIBLE = 30.0  # terms this many nats below the best term of a sum are skipped


class StatePosteriors(NamedTuple):
    occupancy: Floats  # of each state at each frame of its window, laid out like the scores
    durations: Floats  # (states, 2): the expected duration, and its expected square
    log_likelihood: float


def forward_backward(scores: Floats, windows: Ints, means: Floats, variances: Floats) -> StatePosteriors:
    """Return the posteriors of a chain whose states are each visited once, in order, for at least a frame.

    `windows` is (states, 2): state j may take the frames from windows[j, 0] up to windows[j, 1]. The first state starts
    at the start of its window, and the last ends at the end of its window. `scores` holds each state's log density at
    its window's frames, one state after another. `means` and `variances` are (states,), of the durations in frames.
    Within the windows the sum is exact: there is no beam, and no longest duration.
    """
    starts, stops = np.ascontiguousarray(windows.T, np.int64)
    scores, means, variances = (np.ascontiguousarray(array, np.float64) for array in (scores, means, variances))
    offsets = np.append(0, np.cumsum(stops - starts + 1))  # where each state's edges start
    emitted = _cumulative_scores(scores, offsets)
    entering, alpha = _forward(starts, offsets, emitted, means, variances)
    occupancy, durations = _backward(starts, offsets, emitted, means, variances, entering, alpha)
    return StatePosteriors(occupancy, durations, float(alpha[-1]))


@compiled
def _cumulative_scores(scores: Floats, offsets: Ints) -> Floats:
    """Return, at each edge, the sum of the state's scores so far. The score of a stay is then one subtraction."""
    emitted = np.zeros(offsets[-1])
    for state in range(len(offsets) - 1):
        for edge in range(offsets[state] + 1, offsets[state + 1]):
            frame_before = edge - state - 1  # each state has one more edge than it has scores
            emitted[edge] = emitted[edge - 1] + scores[frame_before]
    return emitted


@compiled
def _duration_scores(mean: float, variance: float, count: int) -> Floats:
    """Return the log density of a stay of 0, 1, 2... frames."""
    scores = np.empty(count)
    normaliser = np.log(2 * np.pi * variance)
    for frames in range(count):
        scores[frames] = -0.5 * ((frames - mean) ** 2 / variance + normaliser)
    return scores


@compiled
def _forward(starts: Ints, offsets: Ints, emitted: Floats, means: Floats, variances: Floats) -> tuple[Floats, Floats]:
    """Return two log probabilities of all frames before each edge: with the state entered there, and left there."""
    entering, alpha = np.full(offsets[-1], -np.inf), np.full(offsets[-1], -np.inf)
    entering[0] = 0.0
    for state in range(len(starts)):
        first, stop = offsets[state], offsets[state + 1]
        stay = _duration_scores(means[state], variances[state], stop - first)
        for end in range(first + 1, stop):
            best = -np.inf
            for begin in range(first, end):
                best = max(best, entering[begin] - emitted[begin] + stay[end - begin])
            if best == -np.inf:
                continue
            total = 0.0
            for begin in range(first, end):
                term = entering[begin] - emitted[begin] + stay[end - begin] - best
                if term > -_NEGLIGIBLE:
                    total += np.exp(term)
            alpha[end] = best + np.log(total) + emitted[end]

            if state + 1 < len(starts):
                time = starts[state] + end - first
                same_in_next = stop + time - starts[state + 1]
                if stop <= same_in_next < offsets[state + 2]:
                    entering[same_in_next] = alpha[end]
    return entering, alpha


@compiled
def _backward(
    starts: Ints, offsets: Ints, emitted: Floats, means: Floats, variances: Floats, entering: Floats, alpha: Floats
) -> tuple[Floats, Floats]:
    """Return the occupancy and the durations of `StatePosteriors`."""
    likelihood = alpha[-1]
    beta = np.full(offsets[-1], -np.inf)  # log probability of the later frames, if the state is left at the edge
    beta[-1] = 0.0
    occupancy = np.zeros(offsets[-1] - len(starts))
    durations = np.zeros((len(starts), 2))
    for state in range(len(starts) - 1, -1, -1):
        first, stop = offsets[state], offsets[state + 1]
        stay = _duration_scores(means[state], variances[state], stop - first)
        inside = 0.0  # the probability of having entered the state, less that of having left it
        for begin in range(first, stop - 1):
            inside -= np.exp(alpha[begin] + beta[begin] - likelihood)
            best = -np.inf
            for end in range(begin + 1, stop):
                best = max(best, beta[end] + emitted[end] + stay[end - begin])
            best_onward = best - emitted[begin]
            best_stay = entering[begin] + best_onward - likelihood  # log posterior of the best stay from here
            if best_stay > -_NEGLIGIBLE:
                total = frames = squares = 0.0  # sums over all stays from here, relative to the best
                for end in range(begin + 1, stop):
                    term = beta[end] + emitted[end] + stay[end - begin] - best
                    if term > -_NEGLIGIBLE:
                        share = np.exp(term)
                        total += share
                        frames += share * (end - begin)
                        squares += share * (end - begin) ** 2
                scale = np.exp(best_stay)
                inside += scale * total
                durations[state, 0] += scale * frames
                durations[state, 1] += scale * squares

                if state:
                    time = starts[state] + begin - first
                    same_in_previous = offsets[state - 1] + time - starts[state - 1]
                    beta[same_in_previous] = best_onward + np.log(total)
            occupancy[begin - state] = max(inside, 0.0)
    return occupancy, durations
