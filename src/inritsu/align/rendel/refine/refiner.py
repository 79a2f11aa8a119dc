"""Putting the evidence together: a distribution for each boundary, and the position of least expected error."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from inritsu.align.config import AlignConfig, RefineConfig
from inritsu.align.rendel.refine.evidence import BoundaryEvidence
from inritsu.align.rendel.refine.network import BoundaryNetwork
from inritsu.align.rendel.refine.svm import BoundarySvms
from inritsu.align.sharpening import by_change, moved_edges
from inritsu.align.spectrum import OFFSETS
from inritsu.storage.models import load_model, save_model
from inritsu.storage.records import from_arrays, to_arrays

Refiner = BoundaryNetwork | BoundarySvms
_KIND, _VERSION = "boundary refiner", 1
_MIN_BOUNDARIES = 200  # with fewer, a trained refiner is worse than none
_SPREAD = 3.0  # ms by which the HMM's posterior is blurred: the HMM knows the phone, but not the millisecond


def train_refiner(segmented: Sequence[BoundaryEvidence], config: RefineConfig) -> Refiner | None:
    boundaries = sum(len(one.times) for one in segmented)
    if config.method in ("posterior", "none") or boundaries < (_MIN_BOUNDARIES if config.method == "auto" else 10):
        return None
    if config.method == "svm":
        return BoundarySvms.train(segmented, config.svm_leaf_boundaries)
    return BoundaryNetwork.train(segmented)


def refined_edges(
    evidence: BoundaryEvidence, refiner: Refiner | None, config: RefineConfig, aligner: AlignConfig
) -> list[float]:
    """Return the refined edges of all the phones in seconds, in order."""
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
            weights *= by_change(evidence.fine_spectrum, evidence.times, config)
    return moved_edges(evidence.sounds, evidence.times, weights, duration)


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
