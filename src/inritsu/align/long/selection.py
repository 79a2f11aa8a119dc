"""Choosing which take of each line to keep."""

from bisect import bisect_left, insort
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from inritsu.align.long.spotting import Take

_AS_GOOD = 8.0  # how much more flawed than its line's best take a later take may be, and still be chosen
_BLUR = 5  # frames that lines share when they are said in one breath
_PLAINLY_BETTER = 25.0  # nats of gain, for one line's claim to a stretch to rule out another's


def undisputed(takes: Sequence[Take]) -> list[Take]:
    """Drop the takes whose frames another line explains plainly better, as where two lines differ in a word."""
    ordered, beaten = sorted(takes, key=lambda one: one.start), set()
    for i, one in enumerate(ordered):
        for j in range(i + 1, len(ordered)):
            if ordered[j].start >= one.stop:
                break
            worse, better = sorted([one, ordered[j]], key=lambda either: either.gain)
            shared = min(worse.stop, better.stop) - max(worse.start, better.start)
            if better.gain > worse.gain + _PLAINLY_BETTER and 2 * shared > worse.stop - worse.start:
                beaten.add(worse)
    return [one for one in ordered if one not in beaten]


def run_together(takes: Sequence[Take]) -> list[tuple[Take, Take]]:
    """Return the pairs of takes of consecutive lines that overlap. The takes must be in order of time."""
    return [
        (first, second)
        for first, second in pairwise(takes)
        if second.line == first.line + 1 and first.start < second.start < first.stop - _BLUR < second.stop - _BLUR
    ]


def in_script_order(takes: Sequence[Take]) -> list[Take]:
    """Return the chain of takes with the greatest gain that is in order both in time and in the script.

    This is a heaviest increasing subsequence. A Fenwick tree holds the best chain that ends at or before each line.
    """
    best: list[tuple[float, int]] = [(0.0, -1)] * (max((one.line for one in takes), default=0) + 2)
    totals, before = [0.0] * len(takes), [-1] * len(takes)

    def best_before(line: int) -> tuple[float, int]:
        found = (0.0, -1)
        while line > 0:
            found, line = max(found, best[line]), line - (line & -line)
        return found

    # A take may follow any take whose core has ended when its own core begins.
    events = [(_core(one)[ends], not ends, i) for i, one in enumerate(takes) for ends in (False, True)]
    for _, begins, i in sorted(events):
        if begins:
            total, before[i] = best_before(takes[i].line)
            totals[i] = total + max(takes[i].gain, 1)
        else:
            node = takes[i].line + 1
            while node < len(best):
                best[node], node = max(best[node], (totals[i], i)), node + (node & -node)
    chain, (_, last) = [], best_before(len(best) - 1)
    while last >= 0:
        chain.append(takes[last])
        last = before[last]
    return chain[::-1]


def _core(one: Take) -> tuple[float, float]:
    slack = min(7.5, (one.stop - one.start) / 6)
    return one.start + slack, one.stop - slack


def last_takes(takes: Sequence[Take], chain: Sequence[Take], distinctive: Sequence[bool]) -> list[Take]:
    """Replace each take of the chain by its line's last good take, and return the takes in order of time.

    A line that is `distinctive` may have been said again anywhere, or only out of order. Any other line, such as はい,
    must stay before the next one.
    """
    taken = sorted(chain, key=lambda one: one.start)
    chosen = {one.line: one for one in chain}
    limits = {one.line: later.start for one, later in pairwise(chain)}
    of_line = defaultdict(list)
    for one in takes:
        of_line[one.line].append(one)
    for one in sorted(takes, key=lambda one: -one.start):
        current = chosen.get(one.line)
        if current and one.start <= current.start:
            continue
        in_order = current is not None and one.start < limits.get(one.line, one.stop)
        at = bisect_left(taken, one.start, key=lambda other: other.start)
        is_free = not any(one.overlaps(other) for other in taken[max(at - 1, 0) : at + 1])
        is_good = all(one.flaw <= other.flaw + _AS_GOOD and 2 * one.gain >= other.gain for other in of_line[one.line])
        if is_free and is_good and (distinctive[one.line] or in_order):
            chosen[one.line] = one
            insort(taken, one, key=lambda other: other.start)
    return sorted(chosen.values(), key=lambda one: one.start)
