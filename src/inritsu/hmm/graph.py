"""Search graphs: units, each with a topology, joined into one network of states."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.hmm.topology import Topology


@dataclass(frozen=True)
class Graph:
    """A network of HMM states, in which the arcs into state s are first[s]:first[s + 1]."""

    unit: Ints
    position: Ints
    first: Ints
    source: Ints
    weight: Floats  # log weight of each arc
    initial: Floats  # log weight of starting in each state
    final: Floats


def compile_graph(
    units: Sequence[Topology], links: Iterable[tuple[int, int, float]], starts: Iterable[int], ends: Iterable[int]
) -> Graph:
    """Join units into a graph by `links`, each of which is (from, to, log weight)."""
    sizes = [len(unit.positions) for unit in units]
    base = np.cumsum([0, *sizes]).tolist()
    arcs = [(base[i] + a, base[i] + b, 0.0) for i, unit in enumerate(units) for a, b in unit.arcs]
    arcs += [(base[i] + a, base[j] + b, w) for i, j, w in links for a in units[i].exits for b in units[j].entries]
    source, target, weight = np.array(arcs).T
    order = np.argsort(target, kind="stable")
    initial, final = np.full((2, base[-1]), -np.inf)
    initial[[base[i] + state for i in starts for state in units[i].entries]] = 0
    final[[base[i] + state for i in ends for state in units[i].exits]] = 0
    return Graph(
        unit=np.repeat(np.arange(len(units)), sizes),
        position=np.array([position for unit in units for position in unit.positions]),
        first=np.searchsorted(target[order], np.arange(base[-1] + 1)).astype(np.uint32),
        source=source[order].astype(np.uint32),
        weight=weight[order],
        initial=initial,
        final=final,
    )
