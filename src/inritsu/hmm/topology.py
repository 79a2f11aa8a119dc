"""The shape of one phone's HMM."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

POSITIONS = 5  # every emitting state is at one of five positions in its phone, whatever the topology
_LAYOUTS = {1: (2,), 2: (1, 3), 3: (0, 2, 4), 4: (0, 1, 3, 4), 5: (0, 1, 2, 3, 4)}


@dataclass(frozen=True)
class Topology:
    positions: tuple[int, ...]  # the position of each state; states at one position share their output distribution
    arcs: tuple[tuple[int, int], ...]  # (from, to), never backwards
    entries: tuple[int, ...]
    exits: tuple[int, ...]


@cache
def left_to_right(states: int, outer_frames: int = 0, skippable: bool = False) -> Topology:
    """Return a chain of states, each of at least one frame. If `skippable`, the whole chain may take one frame.

    With `outer_frames`, the first and last state last at most that long: each is a run of copies without self-loops,
    as in figure 1 of Rendel et al.

    >>> left_to_right(3, outer_frames=2)
    Topology(positions=(0, 0, 2, 4, 4), arcs=((0, 1), (2, 2), (1, 2), (2, 3), (3, 4)), entries=(0, 1), exits=(3, 4))
    """
    positions: list[int] = []
    arcs: list[tuple[int, int]] = []
    entries: list[int] = []
    exits: list[int] = []
    leaving: list[int] = []
    for i, position in enumerate(_LAYOUTS[states]):
        limited = outer_frames > 0 and states > 2 and i in (0, states - 1)
        copies = range(len(positions), len(positions) + (outer_frames if limited else 1))
        positions += [position] * len(copies)
        # The first state's run is entered anywhere and the last one's is left anywhere, so each length has one path.
        ways_in, ways_out = (list(copies), [copies[-1]]) if i == 0 else ([copies[0]], list(copies))
        arcs += [] if limited else [(copies[0], copies[0])]
        arcs += [(source, target) for source in leaving for target in ways_in]
        arcs += [(state, state + 1) for state in copies[:-1]]
        entries += ways_in if i == 0 or skippable else []
        exits += ways_out if i == states - 1 or skippable else []
        leaving = [*leaving, *ways_out] if skippable else ways_out
    return Topology(tuple(positions), tuple(arcs), tuple(entries), tuple(exits))


@cache
def at_least(frames: int) -> Topology:
    """Return three states that together last at least this many frames. The middle state is a run of copies."""
    loops = tuple((state, state) for state in (0, 1, frames - 1))
    return Topology((0, *[2] * (frames - 2), 4), (*loops, *pairwise(range(frames))), (0,), (frames - 1,))
