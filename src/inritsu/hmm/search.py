"""Viterbi and forward-backward over a graph. State s emits by column columns[s] of the frames' scores."""

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.compiled import compiled
from inritsu.hmm.graph import Graph

_MAX_CELLS = 200_000_000  # frames times states that the search may remember, at two bytes each


def viterbi(graph: Graph, scores: Floats, columns: Ints, max_cells: int = _MAX_CELLS) -> tuple[Ints, float] | None:
    """The best state for each frame and the path's score, or None if no path fits the frames.

    There is no beam. The search is exact unless frames times states exceeds `max_cells`, which takes about a minute
    of speech; then it follows a window of states, as wide as that allows, around the best one.
    """
    width = min(len(columns), max(max_cells // len(scores), 16))
    path, score = _viterbi(
        scores, columns.astype(np.uint32), graph.first, graph.source, graph.weight, graph.initial, graph.final, width
    )
    return (path, score) if score > -np.inf else None


def forward_backward(graph: Graph, scores: Floats, columns: Ints) -> tuple[Floats, float] | None:
    """The posterior of each state (columns) at each frame (rows), and the log of the summed weight of all paths.

    Works on scaled probabilities for speed, so it also gives None where every complete path is some 700 nats behind
    an incomplete one.
    """
    top = scores.max(axis=1, keepdims=True)
    emissions = np.exp(np.maximum(scores - top, -80))
    weights = np.exp(graph.weight), np.exp(graph.initial), np.exp(graph.final)
    posteriors, total = _forward_backward(emissions, columns.astype(np.uint32), graph.first, graph.source, *weights)
    return (posteriors, total + float(top.sum(dtype=np.float64))) if np.isfinite(total) else None


@compiled
def _viterbi(
    scores: Floats, columns: Ints, first: Ints, source: Ints, weight: Floats, initial: Floats, final: Floats, width: int
) -> tuple[Ints, float]:
    frames, states = len(scores), len(columns)
    taken = np.empty((frames, width), np.uint16)  # which of the arcs into each state of the window was best
    lows = np.zeros(frames, np.int64)
    before, now = np.full(states, -np.inf), np.full(states, -np.inf)
    for s in range(width):
        before[s] = initial[s] + scores[0, columns[s]]
    for t in range(1, frames):
        low = lows[t - 1]
        if width < states:
            leader = low + np.argmax(before[low : low + width])
            low = min(max(low, leader - width // 2), states - width)
            now[lows[max(t - 2, 0)] : low] = -np.inf
        lows[t] = low
        row = scores[t]
        for k in range(width):
            state = np.uint32(low + k)
            best, best_arc = -np.inf, first[state]
            for arc in range(first[state], first[state + 1]):
                value = before[source[arc]] + weight[arc]
                if value > best:
                    best, best_arc = value, arc
            now[state] = best + row[columns[state]]
            taken[t, k] = best_arc - first[state]
        before, now = now, before
    path = np.zeros(frames, np.int64)
    path[-1] = np.argmax(before + final)
    score = before[path[-1]] + final[path[-1]]
    if score > -np.inf:
        for t in range(frames - 1, 0, -1):
            path[t - 1] = source[first[path[t]] + taken[t, path[t] - lows[t]]]
    return path, score


@compiled
def _forward_backward(
    emissions: Floats, columns: Ints, first: Ints, source: Ints, weight: Floats, initial: Floats, final: Floats
) -> tuple[Floats, float]:
    frames, states = len(emissions), len(columns)
    alpha = np.empty((frames, states))
    log_total = 0.0
    for t in range(frames):
        now, before, row = alpha[t], alpha[t - 1], emissions[t]
        total = 0.0
        for s in range(states):
            arriving = initial[s] if t == 0 else 0.0
            if t:
                for arc in range(first[s], first[s + 1]):
                    arriving += before[source[arc]] * weight[arc]
            now[s] = arriving * row[columns[s]] if arriving > 1e-250 else 0.0  # subnormal numbers are slow
            total += now[s]
        if total == 0.0:
            return alpha, -np.inf
        now *= 1 / total
        log_total += np.log(total)
    ending = (alpha[-1] * final).sum()
    if ending == 0.0:
        return alpha, -np.inf
    beta, earlier = final / ending, np.empty(states)
    for t in range(frames - 1, -1, -1):
        now, row = alpha[t], emissions[t]
        total = 0.0
        for s in range(states):
            total += now[s] * beta[s]
        if not 0.0 < total < np.inf:
            return alpha, -np.inf
        earlier[:] = 0.0
        for s in range(states):
            share = beta[s] / total if now[s] > 0.0 else 0.0
            now[s] *= share
            if now[s] > 1e-30:
                share *= row[columns[s]]
                for arc in range(first[s], first[s + 1]):
                    earlier[source[arc]] += share * weight[arc]
        beta, earlier = earlier, beta
    return alpha, log_total + np.log(ending)
