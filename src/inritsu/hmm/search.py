"""Viterbi and forward-backward over a graph. State s emits by column columns[s] of the frames' scores."""

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.compiled import compiled
from inritsu.hmm.graph import Graph

_MEMORY = 400_000_000  # bytes that the search may take to remember its paths


def viterbi(graph: Graph, scores: Floats, columns: Ints, memory: int = _MEMORY) -> tuple[Ints, float] | None:
    """Return the best state for each frame and the path's score, or None if no path fits the frames.

    There is no beam to set. The search is exact if it fits into `memory`, as about a minute of speech does. A longer
    search keeps as many of each frame's best states as fit.
    """
    columns = columns.astype(np.uint32)
    if 2 * len(scores) * len(columns) <= memory:
        path, score = _exact(scores, columns, graph.first, graph.source, graph.weight, graph.initial, graph.final)
    else:
        order = np.argsort(graph.source, kind="stable")
        first_out = np.searchsorted(graph.source[order], np.arange(len(columns) + 1))
        target = np.repeat(np.arange(len(columns)), np.diff(graph.first))[order]
        kept = min(max(memory // (6 * len(scores)), 16), 1 << 16)
        path, score = _pruned(scores, columns, first_out, target, graph.weight[order], graph.initial, graph.final, kept)
    return (path, score) if score > -np.inf else None


def forward_backward(graph: Graph, scores: Floats, columns: Ints) -> tuple[Floats, float] | None:
    """Return the states' posteriors (frames, states), and the log of the summed weight of all paths.

    The result is None if no path fits. The search works on scaled probabilities for speed, so the result is also None
    where every complete path is some 700 nats behind an incomplete one.
    """
    top = scores.max(axis=1, keepdims=True)
    emissions = np.exp(np.maximum(scores - top, -80))
    weights = np.exp(graph.weight), np.exp(graph.initial), np.exp(graph.final)
    posteriors, total = _forward_backward(emissions, columns.astype(np.uint32), graph.first, graph.source, *weights)
    return (posteriors, total + float(top.sum(dtype=np.float64))) if np.isfinite(total) else None


@compiled
def _exact(
    scores: Floats, columns: Ints, first: Ints, source: Ints, weight: Floats, initial: Floats, final: Floats
) -> tuple[Ints, float]:
    frames, states = len(scores), len(columns)
    taken = np.empty((frames, states), np.uint16)  # which of the arcs into each state was best
    before, now = initial + scores[0][columns], np.empty(states)
    for t in range(1, frames):
        row = scores[t]
        for state in range(states):
            best, best_arc = -np.inf, first[state]
            for arc in range(first[state], first[state + 1]):
                value = before[source[arc]] + weight[arc]
                if value > best:
                    best, best_arc = value, arc
            now[state] = best + row[columns[state]]
            taken[t, state] = best_arc - first[state]
        before, now = now, before
    path = np.zeros(frames, np.int64)
    path[-1] = np.argmax(before + final)
    score = before[path[-1]] + final[path[-1]]
    if score > -np.inf:
        for t in range(frames - 1, 0, -1):
            path[t - 1] = source[first[path[t]] + taken[t, path[t]]]
    return path, score


@compiled
def _pruned(
    scores: Floats, columns: Ints, first: Ints, target: Ints, weight: Floats, initial: Floats, final: Floats, kept: int
) -> tuple[Ints, float]:
    """Search by token passing, with `kept` tokens a frame. Here the arcs out of state s are first[s]:first[s + 1]."""
    frames = len(scores)
    alive, parent = np.zeros((frames, kept), np.uint32), np.zeros((frames, kept), np.uint16)
    arriving, came_from, reached = initial.copy(), np.zeros(len(columns), np.int64), np.zeros(len(columns), np.int64)
    count = (initial > -np.inf).sum()
    reached[:count] = np.flatnonzero(initial > -np.inf)
    totals = np.zeros(0)
    for t in range(frames):
        states = reached[:count].copy()
        totals = arriving[states] + scores[t][columns[states]]
        arriving[states] = -np.inf
        if t == frames - 1:
            totals += final[states]
        if count > kept:
            best = np.argpartition(totals, count - kept)[count - kept :]
            states, totals = states[best], totals[best]
        alive[t, : len(states)], parent[t, : len(states)] = states, came_from[states]
        count = 0
        for k, state in enumerate(states):
            for arc in range(first[state], first[state + 1]):
                value, onward = totals[k] + weight[arc], target[arc]
                if value > arriving[onward]:
                    if arriving[onward] == -np.inf:
                        reached[count] = onward
                        count += 1
                    arriving[onward], came_from[onward] = value, k
    path = np.zeros(frames, np.int64)
    if not len(totals):
        return path, -np.inf
    token = int(np.argmax(totals))
    for t in range(frames - 1, -1, -1):
        path[t], token = alive[t, token], int(parent[t, token])
    return path, totals.max()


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
