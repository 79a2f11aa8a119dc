"""The control factors of a phrase, for the linear models. Each function gives a design matrix: (phrases, levels)."""

import numpy as np

from inritsu.arrays import Bools
from inritsu.prosody.design import one_hot
from inritsu.prosody.ishikawa.categories import NAMES
from inritsu.prosody.ishikawa.phrases import LENGTHS, NO_PHRASE, Phrases


def conventional(phrases: Phrases) -> Bools:
    """Return section 3.3's nine factors of the conventional method. The next category stands in for dependency."""
    boundary_before = phrases.opens.astype(int) + phrases.first  # plain, pause or sentence
    boundary_after = phrases.closes.astype(int) + phrases.final
    return np.hstack(
        [
            length(phrases),
            one_hot(phrases.category, len(NAMES)),
            one_hot(phrases.previous_category, NO_PHRASE + 1),
            one_hot(phrases.next_category, NO_PHRASE + 1),
            one_hot(boundary_before, 3),
            one_hot(boundary_after, 3),
            _position(phrases),
            one_hot(phrases.accent, 3),
            _downstep(phrases),
        ]
    )


def seen_by_network(phrases: Phrases) -> Bools:
    """Return the factors that the paper's network and Table 2 see: nothing of accents or of other breath groups."""
    previous_category = np.where(phrases.opens, NO_PHRASE, phrases.previous_category)
    return np.hstack(
        [
            length(phrases),
            one_hot(phrases.category, len(NAMES)),
            one_hot(previous_category, NO_PHRASE + 1),
            one_hot(phrases.closes.astype(int), 2),
            _position(phrases),
        ]
    )


def hidden_from_network(phrases: Phrases) -> Bools:
    """Return the factors hidden from the network: accent type, downstep, and being a sentence's first or last."""
    return np.column_stack([one_hot(phrases.accent, 3), _downstep(phrases), phrases.first, phrases.final])


def length(phrases: Phrases) -> Bools:
    return one_hot(phrases.length_class, len(LENGTHS))


def _position(phrases: Phrases) -> Bools:
    """Return whether each phrase is first, second or later in its breath group."""
    return one_hot(np.minimum(phrases.position, 2), 3)


def _downstep(phrases: Phrases) -> Bools:
    """Return whether each phrase follows a flat phrase, an accented phrase (which lowers it), or a pause."""
    after_accent = np.roll(phrases.accent, 1) > 0
    return one_hot(np.where(phrases.opens, 2, after_accent), 3)
