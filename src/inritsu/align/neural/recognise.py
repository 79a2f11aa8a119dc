"""What the network hears with no transcript: the best path through a loop of all Japanese morae."""

from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from inritsu.align.neural.features import STEP_SECONDS
from inritsu.align.neural.model import PhoneNetwork
from inritsu.align.neural.states import HELD, MIDDLE, OFFSET, ONSET, QUIET
from inritsu.arrays import Floats, Ints
from inritsu.hmm.graph import Graph, compile_graph
from inritsu.hmm.search import viterbi
from inritsu.hmm.topology import Topology
from inritsu.text.ja import kana
from inritsu.utterance import SILENCE, Mora, Phone

_PHONE_COST = 2.5  # nats, against inserting phones
_PRIOR_WEIGHT = 0.2
_SHORTEST_HOLD, _SHORTEST_SILENCE = 5, 4  # frames


class _Unit(NamedTuple):
    symbol: str
    long: bool = False  # a vowel of two morae, or a consonant after ッ


def recognise(model: PhoneNetwork, log_posteriors: Floats) -> list[Mora]:
    """The morae that were said, with their times. `log_posteriors` is (frames, outputs)."""
    units, graph, outputs = _loop(model)
    found = viterbi(graph, log_posteriors - _PRIOR_WEIGHT * model.log_priors, outputs)
    if found is None:
        return []
    path = found[0]
    starts = np.flatnonzero((np.diff(graph.unit[path], prepend=-1) != 0) | (np.diff(path, prepend=0) < 0))
    morae: list[Mora] = []
    onset: list[Phone] = []
    for first, stop in pairwise([*starts.tolist(), len(path)]):
        symbol, long = units[graph.unit[path[first]]]
        start, end = first * STEP_SECONDS, stop * STEP_SECONDS
        middle = (start + end) / 2
        if symbol == SILENCE:
            continue
        if symbol in kana.MORA_ENDS:
            morae.append(_mora(*onset, Phone(symbol, start, middle if long else end)))
            morae += [Mora(kana.LONG, (Phone(symbol, middle, end),))] * long
            onset = []
        else:
            morae += [_mora(Phone("cl", start, middle))] * long
            onset = [Phone(symbol, middle if long else start, end)]
    return morae


def _mora(*phones: Phone) -> Mora:
    mora = kana.from_phones(phone.symbol for phone in phones)
    assert mora is not None  # the loop allows nothing else
    return mora._replace(phones=phones)


@cache
def _loop(model: PhoneNetwork) -> tuple[list[_Unit], Graph, Ints]:
    """The loop's units, its graph, and the output of each of its states."""
    states = model.states
    symbols = list(dict.fromkeys(states.symbols))
    units = [_Unit(symbol) for symbol in symbols] + [_Unit(symbol, True) for symbol in states.long if symbol != "N"]
    ends_mora = [unit.symbol in kana.MORA_ENDS or unit.symbol == SILENCE for unit in units]
    links = [
        (i, j, -_PHONE_COST)
        for i, before in enumerate(units)
        for j, after in enumerate(units)
        if _may_follow(before, after)
    ]
    topologies = [_topology(unit) for unit in units]
    graph = compile_graph(topologies, links, range(len(units)), np.flatnonzero(ends_mora))
    phones = np.array([states.phones.index[unit.symbol] for unit in units])
    return units, graph, states.table[phones[graph.unit], graph.position]


def _may_follow(before: _Unit, after: _Unit) -> bool:
    devoiced = after.symbol in ("I", "U")
    if before.symbol not in kana.MORA_ENDS and before.symbol != SILENCE:
        allowed = kana.from_phones([before.symbol, after.symbol]) is not None
        return allowed and (not devoiced or before.symbol in kana.VOICELESS_CONSONANTS)
    if before.symbol == SILENCE:
        return not (devoiced or after.symbol in (SILENCE, "cl") or (after.long and after.symbol not in kana.VOWELS))
    if before.symbol == "cl":
        return after.symbol not in kana.MORA_ENDS and not after.long
    return not devoiced


def _topology(unit: _Unit) -> Topology:
    """Here a state's position is its part of the phone."""
    if unit.symbol == SILENCE:
        parts = [QUIET] * _SHORTEST_SILENCE
    else:
        parts = [ONSET, *([HELD] * _SHORTEST_HOLD if unit.long else [MIDDLE]), OFFSET]
    states = range(len(parts))
    return Topology(tuple(parts), (*((state, state) for state in states), *pairwise(states)), (0,), (states[-1],))
