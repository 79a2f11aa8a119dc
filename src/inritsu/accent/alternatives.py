"""The likeliest other labels for one phrase."""

from typing import NamedTuple

import numpy as np

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.utterance import Phrase, Utterance

_HOLD = 100.0  # the bonus, in nats for each mora, that keeps the surrounding phrases as they are
_FORCE = 1e6


class Alternative(NamedTuple):
    label: Utterance
    probability: float  # the posterior of the least likely phrase that this alternative brings in


def alternatives(lattice: Lattice, scores: Floats, label: Utterance, phrase: Phrase, count: int) -> list[Alternative]:
    """Return the label, followed by alternatives that differ at `phrase` and as little as possible elsewhere."""
    posteriors, _ = lattice.posteriors(scores)
    number = {lattice.phrase(candidate)[:3]: candidate for candidate in range(len(lattice))}
    held = np.zeros(len(lattice))
    for other in label.phrases:
        if other != phrase and other[:3] in number:
            held[number[other[:3]]] = _HOLD * other.length

    def probability(phrases: set[tuple[int, int, int]]) -> float:
        return min(float(posteriors[number[one]]) if one in number else 0.0 for one in phrases)

    found = {frozenset(one[:3] for one in label.phrases): Alternative(label, probability({phrase[:3]}))}
    overlapping = np.flatnonzero((lattice.start < phrase.stop) & (phrase.start < lattice.stop))
    for candidate in overlapping[np.argsort(-posteriors[overlapping])][: 4 * count]:
        forced = scores + held + _FORCE * (np.arange(len(lattice)) == candidate)
        other_label = _spliced(
            label, [lattice.phrase(chosen) for chosen in lattice.best(forced)], lattice.phrase(candidate)
        )
        spans = frozenset(one[:3] for one in other_label.phrases)
        if spans not in found:
            found[spans] = Alternative(other_label, probability(set(spans) - {one[:3] for one in label.phrases}))
    own, *others = found.values()
    return [own, *sorted(others, key=lambda one: -one.probability)[: count - 1]]


def _spliced(label: Utterance, phrases: list[Phrase], around: Phrase) -> Utterance:
    """Splice `phrases` into the label, between the shared boundaries nearest to `around`. Question rises are kept."""
    shared = {0, len(label.morae)} | ({one.start for one in label.phrases} & {one.start for one in phrases})
    start, stop = max(at for at in shared if at <= around.start), min(at for at in shared if at >= around.stop)
    rises = {one.stop for one in label.phrases if one.question}
    inside = [one._replace(question=one.stop in rises) for one in phrases if start <= one.start < stop]
    return label.with_phrases(sorted([*inside, *(one for one in label.phrases if not start <= one.start < stop)]))
