import tracemalloc
from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest

from inritsu.kaldi.config import load_config
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.database import Candidates, Database, cheapest_path
from inritsu.prosody.lopez.features import BREATH_GROUP, DISTANCE, LEVELS, STRESSED, mismatch
from inritsu.prosody.lopez.patterns import Codebook
from inritsu.prosody.lopez.reduction import reduce, thin
from inritsu.prosody.lopez.registers import Registers

CONFIG = load_config(LopezConfig, "prosody_es.conf")


def database(count, seed=0, levels=LEVELS, **settings):
    random = np.random.default_rng(seed)
    context = random.integers(0, levels, (count, 5)).astype(np.int8)
    registers = Registers(context, *random.normal(size=(2, count, 5)), random.random((count, 3)))
    return Database.of(registers, Codebook(random.normal(size=(64, 5)), np.ones(5)), replace(CONFIG, **settings))


@pytest.mark.parametrize("sizes", [[4], [1, 5], [4, 6, 1, 5, 3]])
def test_the_cheapest_path_equals_brute_force(sizes):
    random = np.random.default_rng(len(sizes))
    psp1, psp2 = random.integers(3, size=(2, sum(sizes)))
    costs, distances = random.random(sum(sizes)), random.random((3, 3))
    columns = np.split(np.arange(sum(sizes)), np.cumsum(sizes)[:-1])

    def cost(path):
        return costs[list(path)].sum() + sum(distances[psp2[a], psp1[b]] for a, b in pairwise(path))

    found = cheapest_path([Candidates(rows, psp1[rows], psp2[rows], costs[rows]) for rows in columns], distances)
    assert tuple(found) == min(product(*columns), key=cost)


@pytest.mark.parametrize("seed", range(5))
def test_the_search_equals_brute_force_from_psp2_to_the_next_psp1(seed):
    base, wanted = database(200, seed, candidates=5), database(4, seed + 9).context
    stored, rows = base.registers(), np.array([candidates.rows for candidates in base.closest(wanted)])
    every = mismatch(wanted, base.context, base.weights)

    def cost(path):
        return sum(np.linalg.norm(stored.following[a] - stored.pattern[b]) for a, b in pairwise(path))

    np.testing.assert_array_equal(np.take_along_axis(every, rows, axis=1), np.sort(every)[:, :5])
    assert cost(base.select(wanted)) == pytest.approx(min(map(cost, product(*rows))), abs=1e-4)


def test_the_last_of_a_contexts_many_registers_can_be_chosen():
    """Only the last register of each of two contexts joins the other's without a step."""
    context = np.repeat([[0] * 5, [1] * 5], 20_000, axis=0)
    pattern, following = np.zeros(40_000, int), np.ones(40_000, int)
    following[19_999] = pattern[39_999] = 2
    base = replace(database(40_000), context=context, pattern=pattern, following=following)
    assert base.select(context[[0, -1]]).tolist() == [19_999, 39_999]


def test_of_registers_that_join_equally_well_the_commonest_pattern_wins():
    base = replace(database(100, levels=(1,) * 5), pattern=np.repeat([3, 7], [30, 70]))
    assert base.pattern[base.select(base.context[:1])].tolist() == [7]


def test_stress_and_the_breath_group_weigh_most():
    wanted = np.array([[0, STRESSED, 0, 0, 0]])
    costs = mismatch(wanted, wanted + np.eye(5, dtype=int), database(1).weights)[0]
    assert min(costs[[BREATH_GROUP, DISTANCE]]) > np.delete(costs, [BREATH_GROUP, DISTANCE]).sum()


def as_the_paper_says(pairs, keep, average):
    pairs, members, preserved = pairs.copy(), {i: [i] for i in range(len(pairs))}, np.zeros(len(pairs))
    original = pairs.copy()
    while len(members) > keep:
        a, b = min(
            combinations(members, 2),
            key=lambda pair: sum(np.linalg.norm(half) for half in np.split(pairs[pair[0]] - pairs[pair[1]], 2)),
        )
        winner, loser = (b, a) if preserved[b] > preserved[a] else (a, b)
        preserved[winner] += 1
        members[winner] += members.pop(loser)
        if average and (pairs[winner] != pairs[loser]).any():
            pairs[winner] = original[members[winner]].mean(axis=0)
    return [next(heir for heir in members if i in members[heir]) for i in range(len(pairs))]


@pytest.mark.parametrize("average", [False, True])
@pytest.mark.parametrize("keep", [1, 4, 12, 22, 26])
def test_thinning_equals_the_papers_three_steps(keep, average):
    random = np.random.default_rng(keep)
    pairs = random.normal(size=(20, 10))[random.integers(0, 20, 26)]  # some are equal
    assert thin(pairs, keep, average).tolist() == as_the_paper_says(pairs, keep, average)


def test_reduction_keeps_the_same_share_of_each_group():
    whole = database(3000, levels=(3, 2, 2, 1, 1))
    reduced = reduce(whole, replace(CONFIG, keep=0.1))
    assert len(reduced.context) == 300
    assert np.abs(np.bincount(reduced.registers().groups()) - 0.1 * np.bincount(whole.registers().groups())).max() < 1
    assert {tuple(row) for row in np.hstack(reduced.registers())} < {tuple(row) for row in np.hstack(whole.registers())}


def test_reduction_keeps_more_variety_in_psp2_and_averaging_keeps_less():
    whole, config = database(400, levels=(1,) * 5), replace(CONFIG, keep=0.1)
    dropped, averaged = reduce(whole, config), reduce(whole, config, average=True)
    assert len(set(dropped.following)) > len(set(dropped.pattern))
    assert dropped.registers().pattern.std() > averaged.registers().pattern.std()


@pytest.mark.parametrize("levels", [LEVELS, (1,) * 5], ids=["many groups", "one group"])
def test_100000_registers_need_no_distance_matrix(levels):
    whole = database(100_000, levels=levels)
    reduce(database(50, levels=(1,) * 5), replace(CONFIG, keep=0.1))  # compiles
    tracemalloc.start()
    reduced = reduce(whole, replace(CONFIG, keep=0.01 if levels[0] == 1 else 0.5))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert len(reduced.context) == (1000 if levels[0] == 1 else 50_000)
    assert peak < 1000 * 100_000  # bytes; a matrix would take 40 GB
