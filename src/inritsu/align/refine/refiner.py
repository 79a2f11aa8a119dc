"""Putting the evidence together: a distribution for each boundary, and the position of least expected error."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.align.network import share_runs, sounds_of
from inritsu.align.phones import PhoneSet
from inritsu.align.refine.evidence import OFFSETS, Evidence
from inritsu.align.refine.network import BoundaryNetwork
from inritsu.align.refine.spectrum import FineSpectrum
from inritsu.align.refine.svm import BoundarySvms
from inritsu.arrays import Floats, Ints
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays
from inritsu.utterance import Phone

Refiner = BoundaryNetwork | BoundarySvms
_KIND, _VERSION = "boundary refiner", 1
_MIN_BOUNDARIES = 200  # with fewer, a trained refiner is worse than none
_SHORTEST = 5  # ms that refinement leaves to any phone
_CHANGE_FLOOR = 0.3
_NETWORK_SPREAD = 7.0  # ms
_SPREAD = 3.0  # ms by which the HMM's posterior is blurred: it knows the phone, but not the millisecond


def train_refiner(segmented: Sequence[Evidence], config: RefineConfig) -> Refiner | None:
    boundaries = sum(len(one.times) for one in segmented)
    if config.method in ("posterior", "none") or boundaries < (_MIN_BOUNDARIES if config.method == "auto" else 10):
        return None
    if config.method == "svm":
        return BoundarySvms.train(segmented, config.svm_leaf_boundaries)
    return BoundaryNetwork.train(segmented)


def refined_edges(
    evidence: Evidence, refiner: Refiner | None, config: RefineConfig, aligner: AlignConfig
) -> list[float]:
    """The edges of all the phones in seconds, in order."""
    duration = evidence.phones[-1].end
    if config.method == "none" or not len(evidence.times):
        return [*(phone.start for phone in evidence.phones), duration]
    if isinstance(refiner, BoundarySvms):
        weights = refiner.scores(evidence)
    else:
        blur = np.exp(-np.abs(OFFSETS[:, None] - OFFSETS) / _SPREAD)
        weights = evidence.posteriors(aligner, config.posterior_scale) @ blur + 1e-12
        if refiner:
            scores = refiner.log_scores(evidence)
            weights *= np.exp(config.network_weight * (scores - scores.max(axis=1, keepdims=True)))
        else:
            weights *= (evidence.fine_spectrum.change(evidence.times) + _CHANGE_FLOOR) ** config.change_weight
    return _edges(evidence.sounds, evidence.times + least_expected_error(weights), duration)


def sharpened_edges(
    phones: Sequence[Phone], phone_set: PhoneSet, spectrum: FineSpectrum, config: RefineConfig
) -> list[float]:
    """The method `posterior` for the network's boundaries, whose distribution is taken to be Laplace's."""
    times = np.array([round(1000 * phone.start) for phone in phones[1:]], np.int64)
    if not len(times):
        return [0.0, phones[-1].end]
    weights = (
        np.exp(-np.abs(OFFSETS) / _NETWORK_SPREAD) * (spectrum.change(times) + _CHANGE_FLOOR) ** config.change_weight
    )
    sounds = sounds_of([phone.symbol for phone in phones], phone_set)
    return _edges(sounds, times + least_expected_error(weights), phones[-1].end)


def _edges(sounds: Sequence[str], times: Ints, duration: float) -> list[float]:
    edges = share_runs(sounds, in_order(times, round(1000 * duration)))
    return [*(edge / 1000 for edge in edges[:-1]), duration]


def least_expected_error(weights: Floats) -> Ints:
    """Equation 1 of Rendel et al., for each row of weights over the offsets."""
    return OFFSETS[(weights @ np.abs(OFFSETS[:, None] - OFFSETS)).argmin(axis=1)]


def in_order(times: Ints, end: int) -> list[int]:
    """0, the times and `end`. Boundaries that have crossed or nearly met are parted by the least that will do."""
    gap = min(_SHORTEST, end // (len(times) + 1))
    steps = gap * np.arange(1, len(times) + 1)
    slack = np.clip(times - steps, 0, end - gap - steps[-1])
    middle = (np.maximum.accumulate(slack) + np.minimum.accumulate(slack[::-1])[::-1]) // 2
    return [0, *(middle + steps).tolist(), end]


def save_refiner(path: Path, refiner: Refiner) -> None:
    if isinstance(refiner, BoundaryNetwork):
        save_model(path, _KIND, _VERSION, {"method": "network"}, refiner.weights)
        return
    save_model(path, _KIND, _VERSION, {"method": "svm"}, to_arrays(refiner))


def load_refiner(path: Path) -> Refiner:
    header, arrays = load_model(path, _KIND, _VERSION)
    if header["method"] == "network":
        return BoundaryNetwork(arrays)
    return from_arrays(BoundarySvms, arrays)
