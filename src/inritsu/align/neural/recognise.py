"""What the network hears with no transcript: the best path through a loop of the language's morae or syllables."""

from functools import cache
from itertools import pairwise

import numpy as np

from inritsu.align.neural.features import STEP_SECONDS
from inritsu.align.neural.model import AcousticModel
from inritsu.align.neural.states import HELD, MIDDLE, OFFSET, ONSET, QUIET, PhoneStates
from inritsu.align.phonology import Unit
from inritsu.arrays import Floats, Ints
from inritsu.hmm.graph import Graph, compile_graph
from inritsu.hmm.search import viterbi
from inritsu.hmm.topology import Topology
from inritsu.utterance import SILENCE, Mora

_PHONE_COST = 2.5  # nats, against inserting phones
_PRIOR_WEIGHT = 0.2
_SHORTEST_HOLD, _SHORTEST_SILENCE = 5, 4  # frames


def recognise(model: AcousticModel, log_posteriors: Floats) -> list[Mora]:
    """Recognise the morae that were said, with their times, from `log_posteriors` (frames, outputs)."""
    units, graph, outputs = _loop(model)
    found = viterbi(graph, log_posteriors - _PRIOR_WEIGHT * model.log_priors, outputs)
    if found is None:
        return []
    path = found[0]
    starts = np.flatnonzero((np.diff(graph.unit[path], prepend=-1) != 0) | (np.diff(path, prepend=0) < 0))
    heard = (
        (units[graph.unit[path[first]]], first * STEP_SECONDS, stop * STEP_SECONDS)
        for first, stop in pairwise([*starts.tolist(), len(path)])
    )
    return model.phonology.syllables(one for one in heard if one[0].symbol != SILENCE)


@cache
def _loop(model: AcousticModel) -> tuple[list[Unit], Graph, Ints]:
    """Return the loop's units, its graph, and the output of each of its states."""
    states, phonology = model.states, model.phonology
    units = model.units
    ends_mora = [phonology.may_end(unit) for unit in units]
    links = [
        (i, j, -_PHONE_COST)
        for i, before in enumerate(units)
        for j, after in enumerate(units)
        if phonology.may_follow(before, after)
    ]
    outputs = [_outputs(states, unit) for unit in units]
    graph = compile_graph([_chain(len(own)) for own in outputs], links, range(len(units)), np.flatnonzero(ends_mora))
    return units, graph, np.concatenate(outputs)


def _outputs(states: PhoneStates, unit: Unit) -> list[int]:
    """Return the network's output for each state of the unit."""
    if unit.symbol == SILENCE:
        return [QUIET] * _SHORTEST_SILENCE
    parts = [ONSET, *([HELD] * _SHORTEST_HOLD if unit.long else [MIDDLE]), OFFSET]
    phones = (states.phones.index[sound] for sound in states.phones.parts(unit.symbol))
    return [states.table[phone, part] for phone in phones for part in parts]


def _chain(length: int) -> Topology:
    states = range(length)
    return Topology((0,) * length, (*((state, state) for state in states), *pairwise(states)), (0,), (states[-1],))
