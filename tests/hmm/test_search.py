import itertools
from collections import Counter

import numpy as np
import pytest
from scipy.special import logsumexp

from inritsu.hmm.graph import compile_graph
from inritsu.hmm.search import forward_backward, viterbi
from inritsu.hmm.topology import left_to_right


def all_paths(graph, scores):
    """By brute force: each path of states with its score."""
    arcs = [
        (int(graph.source[a]), s, graph.weight[a])
        for s in range(len(graph.unit))
        for a in range(*graph.first[s : s + 2])
    ]
    paths = [((s,), w + scores[0, s]) for s, w in enumerate(graph.initial) if w == 0]
    for row in scores[1:]:
        paths = [((*path, b), total + w + row[b]) for path, total in paths for a, b, w in arcs if a == path[-1]]
    return [(path, total) for path, total in paths if graph.final[path[-1]] == 0]


@pytest.mark.parametrize("seed", range(4))
def test_both_searches_equal_brute_force(seed):
    rng = np.random.default_rng(seed)
    units = [left_to_right(2), left_to_right(3, 2), left_to_right(3, skippable=True), left_to_right(1)]
    graph = compile_graph(units, [(0, 1, -0.5), (0, 2, -1.0), (1, 2, 0.0), (1, 3, 0.3), (2, 3, 0.0)], [0], [3])
    columns = np.arange(len(graph.unit))
    scores = rng.normal(size=(9, len(columns))).astype(np.float32)
    paths, totals = zip(*all_paths(graph, scores), strict=True)
    path, score = viterbi(graph, scores, columns)
    assert (tuple(path), score) == (paths[np.argmax(totals)], pytest.approx(max(totals), abs=1e-4))
    posteriors, total = forward_backward(graph, scores, columns)
    assert total == pytest.approx(logsumexp(totals), abs=1e-4)
    expected = np.tensordot(np.exp(totals - logsumexp(totals)), np.eye(len(columns))[np.array(paths)], 1)
    np.testing.assert_allclose(posteriors, expected, atol=1e-5)


def test_too_few_frames_give_no_path():
    graph, scores = compile_graph([left_to_right(5)], [], [0], [0]), np.zeros((4, 5), np.float32)
    assert viterbi(graph, scores, np.arange(5)) is None
    assert forward_backward(graph, scores, np.arange(5)) is None


def test_pruning_finds_the_exact_path_of_a_long_utterance():
    rng = np.random.default_rng(0)
    graph = compile_graph([left_to_right(3)] * 300, [(i, i + 1, 0.0) for i in range(299)], [0], [299])
    columns = rng.integers(30, size=900)
    truth = np.repeat(np.arange(900), rng.integers(1, 6, 900))
    scores = (4 * np.eye(30)[columns[truth]] + rng.normal(size=(len(truth), 30))).astype(np.float32)
    (path, score), (_, exact) = viterbi(graph, scores, columns, 6 * 60 * len(truth)), viterbi(graph, scores, columns)
    assert score == pytest.approx(exact) == scores[np.arange(len(path)), columns[path]].sum(dtype=float)


def test_outer_states_are_limited_and_each_duration_has_one_path():
    graph = compile_graph([left_to_right(5, outer_frames=4)], [], [0], [0])
    paths = all_paths(graph, np.zeros((12, len(graph.unit))))
    durations = Counter(tuple(np.bincount(graph.position[list(path)])) for path, _ in paths)
    expected = [d for d in itertools.product(range(1, 9), repeat=5) if sum(d) == 12 and d[0] <= 4 and d[4] <= 4]
    assert durations == Counter(expected)
