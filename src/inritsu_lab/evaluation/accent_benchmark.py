"""A benchmark that needs no labels: how many accents that the text is sure of can be heard without the text.

The benchmark measures agreement with a dictionary, so a speaker who really departs from the dictionary is counted
wrong.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from inritsu.accent.joint import text_model
from inritsu.accent.lattice import Lattice
from inritsu.intervals import Figure, figure, resampled
from inritsu.utterance import Phrase, Utterance, dictionary_phrasing

_SURE = 0.9


def sure_phrases(utterance: Utterance) -> list[Phrase]:
    """Return the phrases of two morae or more that the text model is sure of, and on which Open JTalk agrees."""
    lattice = Lattice.of(utterance)
    posteriors, _ = lattice.posteriors(text_model.shipped().scores(lattice))
    sure = {lattice.phrase(int(candidate))[:3] for candidate in np.flatnonzero(posteriors > _SURE)}
    return [phrase for phrase in dictionary_phrasing(utterance).phrases if phrase[:3] in sure and phrase.length > 1]


def share_heard(sure: Mapping[str, Sequence[Phrase]], labels: Mapping[str, Utterance]) -> Figure:
    """Return the percentage of the sure phrases that the labels have, with an interval over sentences."""
    counts = []
    for name, phrases in sure.items():
        found = {phrase[:3] for phrase in labels[name].phrases} if name in labels else set()
        counts.append((sum(phrase[:3] in found for phrase in phrases), len(phrases)))
    heard, total = resampled(np.array(counts)).T
    return figure(100 * heard / np.maximum(total, 1))
