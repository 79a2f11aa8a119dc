"""Fitting mixtures to a speaker, and to trusted alignments. An affine transform has its offset as its last row."""

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.stats import mean_and_variance

_SWEEPS = 6


def apply_affine(transform: Floats, rows: Floats) -> Floats:
    return rows @ transform[:-1].astype(rows.dtype) + transform[-1].astype(rows.dtype)


def fmllr(mixtures: Mixtures, frames: Floats, components: Ints, hold: float) -> Floats:
    """The affine transform of the frames that makes them likeliest under their Gaussians, Jacobian included.

    By Gales's row-by-row update. `hold`, in frames, draws it towards the identity, so that little data does no harm.
    """
    size = frames.shape[1]
    identity = np.eye(size + 1, size)
    extended = np.column_stack([frames, np.ones(len(frames), frames.dtype)])
    precision = (1 / mixtures.variances[components]).astype(frames.dtype)
    prior = hold * precision.mean(axis=0)
    inverses = np.linalg.inv(
        [(extended.T * p) @ extended + h * np.eye(size + 1) for p, h in zip(precision.T, prior, strict=True)]
    )
    linear = extended.T @ (mixtures.means[components] * precision) + prior * identity
    transform = identity.copy()
    for _ in range(_SWEEPS):
        for i in range(size):
            cofactors = np.append(np.linalg.solve(transform[:-1].T, identity[:-1, i]), 0)
            a, b = cofactors @ inverses[i] @ cofactors, cofactors @ inverses[i] @ linear[:, i]
            step = (np.sqrt(b * b + 4 * a * len(frames)) - b) / (2 * a)
            transform[:, i] = inverses[i] @ (step * cofactors + linear[:, i])
    return transform


def mllr(mixtures: Mixtures, stats: Floats, hold: float) -> Floats:
    """The affine transform of the means that makes the data with these statistics likeliest; `hold` as for fMLLR."""
    size = mixtures.means.shape[1]
    extended = np.column_stack([mixtures.means, np.ones(len(stats))])
    transform = np.eye(size + 1, size)
    for i, variances in enumerate(mixtures.variances.T):
        prior = hold / variances.mean()
        quadratic = (extended.T * (stats[:, 0] / variances)) @ extended + prior * np.eye(size + 1)
        transform[:, i] = np.linalg.solve(
            quadratic, extended.T @ (stats[:, 1 + i] / variances) + prior * transform[:, i]
        )
    return transform


def mmi_update(mixtures: Mixtures, right: Floats, competing: Floats, prior: Mixtures, smoothing: float) -> Mixtures:
    """One extended Baum-Welch step on the statistics of the right path and of its competitor.

    I-smoothing adds `smoothing` frames' worth of `prior`, the maximum-likelihood model, to the right path's.
    """

    def one_frame(model: Mixtures) -> Floats:
        return np.column_stack([np.ones(len(model.means)), model.means, model.variances + model.means**2])

    difference = right - competing + smoothing * one_frame(prior)
    damping = 2 * competing[:, :1] + 1e-3
    while True:  # damp each Gaussian until its variances stay well above zero
        means, variances = mean_and_variance(difference + damping * one_frame(mixtures))
        if not (unsafe := (variances < 0.5 * mixtures.variances).any(axis=1)).any():
            return Mixtures(mixtures.edges, mixtures.weights, means, variances)
        damping[unsafe] = 2 * damping[unsafe] + 1
