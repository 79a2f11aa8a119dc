"""What can be heard of a labelling: where the pitch falls, and where each accented phrase ends.

The pitch hardly dips after a flat phrase, whether a new phrase starts there or not, and people label such boundaries
inconsistently (Takahashi et al.). Labellings that differ only in them are said to sound alike.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats, Ints
from inritsu.utterance import Phrase, Utterance

_DECISIVE = 1e6  # nats for one expected error, so that the text's phrasing only breaks ties


def audible_phrases(phrases: Iterable[Phrase]) -> list[Phrase]:
    """Join every flat phrase to the next phrase of its breath group.

    >>> [p[:3] for p in audible_phrases([Phrase(0, 3), Phrase(3, 6, nucleus=1), Phrase(6, 8)])]
    [(0, 6, 4), (6, 8, 0)]
    """
    joined: list[Phrase] = []
    for phrase in phrases:
        if joined and not (joined[-1].nucleus or phrase.after_pause):
            flat = joined.pop()
            nucleus = phrase.nucleus and flat.length + phrase.nucleus
            phrase = phrase._replace(start=flat.start, nucleus=nucleus, after_pause=flat.after_pause)
        joined.append(phrase)
    return joined


def falling_alike(lattice: Lattice, phrases: Sequence[Phrase]) -> Bools:
    """Mark the candidates of every labelling whose pitch falls after the same morae as in these phrases."""
    return _has_falls_of(lattice, phrases) | lattice.agreeing(phrases)


def sounding_alike(lattice: Lattice, phrases: Sequence[Phrase]) -> Bools:
    """Mark the candidates of every labelling that differs from these phrases only in boundaries after flat phrases."""
    units = audible_phrases(phrases)
    unit_stop = np.repeat([unit.stop for unit in units], [unit.length for unit in units])[lattice.start]
    ends_alike = np.where(lattice.nucleus > 0, lattice.stop == unit_stop, lattice.stop <= unit_stop)
    return _has_falls_of(lattice, phrases) & ends_alike | lattice.agreeing(phrases)


def _has_falls_of(lattice: Lattice, phrases: Sequence[Phrase]) -> Bools:
    """Mark the candidates that hold no nucleus of these phrases besides their own, which must be one."""
    is_nucleus = np.zeros(lattice.stop[-1] + 1, bool)  # by the number of the mora, from 1
    is_nucleus[[phrase.start + phrase.nucleus for phrase in phrases if phrase.nucleus]] = True
    so_far = np.cumsum(is_nucleus)
    held = so_far[lattice.stop] - so_far[lattice.start]
    return np.where(lattice.nucleus > 0, (held == 1) & is_nucleus[lattice.start + lattice.nucleus], held == 0)


def safest(lattice: Lattice, posteriors: Floats, text: Floats) -> Ints:
    """Return the candidates with the fewest expected errors in falls and in the ends of accented phrases.

    That is minimum Bayes risk decoding. It leaves the boundaries after flat phrases open, and the scores of the `text`
    alone settle those, so that the same words with the same falls are always phrased in the same way.
    """
    is_accented = lattice.nucleus > 0
    gain = np.zeros(len(lattice))
    for place in (lattice.start + lattice.nucleus, lattice.stop):
        probability = np.bincount(place, posteriors * is_accented)
        gain += is_accented * (2 * probability[place] - 1)
    return lattice.best(_DECISIVE * gain + text)


def labelling(lattice: Lattice, scores: Floats, text: Floats) -> Utterance:
    """Return the utterance with its `safest` phrases, each with its posterior as its confidence."""
    posteriors, _ = lattice.posteriors(scores)
    return lattice.labelled(safest(lattice, posteriors, text), posteriors)
