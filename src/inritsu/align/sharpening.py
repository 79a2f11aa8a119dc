"""Choosing the edges of phones from a distribution for each boundary, and weighing boundaries by spectral change."""

from collections.abc import Sequence

import numpy as np

from inritsu.align.config import RefineConfig
from inritsu.align.graph import share_runs, sounds_of
from inritsu.align.phones import PhoneSet
from inritsu.align.spectrum import OFFSETS, FineSpectrum
from inritsu.arrays import Floats, Ints
from inritsu.utterance import Utterance

_SHORTEST = 5  # ms that refinement leaves to any phone
_CHANGE_FLOOR = 0.3
_NETWORK_SPREAD = 7.0  # ms: the scale of the Laplace distribution of the network's boundaries


def sharpened(utterance: Utterance, phone_set: PhoneSet, spectrum: FineSpectrum, config: RefineConfig) -> Utterance:
    """Refine the network's boundaries by the method `posterior`, assuming a Laplace distribution around each."""
    phones = utterance.timed_phones()
    times = np.array([round(1000 * phone.start) for phone in phones[1:]], np.int64)
    if not len(times):
        return utterance
    weights = np.exp(-np.abs(OFFSETS) / _NETWORK_SPREAD) * by_change(spectrum, times, config)
    sounds = sounds_of([phone.symbol for phone in phones], phone_set)
    return utterance.retimed(moved_edges(sounds, times, weights, utterance.duration))


def by_change(spectrum: FineSpectrum, times: Ints, config: RefineConfig) -> Floats:
    """Return weights (boundaries, offsets) that favour the times at which the spectrum changes most."""
    return (spectrum.change(times) + _CHANGE_FLOOR) ** config.change_weight


def moved_edges(sounds: Sequence[str], times: Ints, weights: Floats, duration: float) -> list[float]:
    """Return the edges of all the phones in seconds, from `weights` (boundaries, offsets) around `times` in ms."""
    edges = share_runs(sounds, in_order(times + least_expected_error(weights), round(1000 * duration)))
    return [*(edge / 1000 for edge in edges[:-1]), duration]


def least_expected_error(weights: Floats) -> Ints:
    """Return the offset of least expected error for each row of weights (equation 1 of Rendel et al.)."""
    return OFFSETS[(weights @ np.abs(OFFSETS[:, None] - OFFSETS)).argmin(axis=1)]


def in_order(times: Ints, end: int) -> list[int]:
    """Return 0, the times and `end`, with boundaries that have crossed or nearly met moved just far enough apart."""
    gap = min(_SHORTEST, end // (len(times) + 1))
    steps = gap * np.arange(1, len(times) + 1)
    slack = np.clip(times - steps, 0, end - gap - steps[-1])
    middle = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) // 2
    return [0, *(middle + steps).tolist(), end]
