"""Fitting mixtures to a speaker, and to trusted alignments. An affine transform has its offset as its last row."""

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.hmm.mixture import Mixtures
from inritsu.hmm.stats import mean_and_variance

_SWEEPS = 6


def apply_affine(transform: Floats, rows: Floats) -> Floats:
    """Apply an affine `transform` (dimensions + 1, dimensions) to `rows` (count, dimensions)."""
    return rows @ transform[:-1].astype(rows.dtype) + transform[-1].astype(rows.dtype)


def fmllr(mixtures: Mixtures, frames: Floats, components: Ints, hold: float) -> Floats:
    """Estimate the affine transform that makes the frames likeliest under their Gaussians, Jacobian included.

    `frames` is (frames, dimensions), and `components` has the Gaussian of each. `hold`, in frames, draws the transform
    towards the identity, so that little data does no harm. This is the row-by-row update of constrained MLLR in Gales,
    "Maximum likelihood linear transformations for HMM-based speech recognition"; his rows are our columns.
    """
    count, size = frames.shape
    identity = np.eye(size + 1, size)
    extended = np.column_stack([frames, np.ones(count, frames.dtype)])
    precision = (1 / mixtures.variances[components]).astype(frames.dtype)
    prior = hold * precision.mean(axis=0)
    g = [(extended.T * precision[:, i]) @ extended + prior[i] * np.eye(size + 1) for i in range(size)]
    g_inverse = np.linalg.inv(g)
    k = extended.T @ (mixtures.means[components] * precision) + prior * identity

    transform = identity.copy()
    for _ in range(_SWEEPS):
        for i in range(size):
            cofactors = np.append(np.linalg.solve(transform[:-1].T, identity[:-1, i]), 0)  # up to their scale
            # The best column is G^-1 (alpha * cofactors + k), where a * alpha^2 + b * alpha = count.
            a = cofactors @ g_inverse[i] @ cofactors
            b = cofactors @ g_inverse[i] @ k[:, i]
            alpha = (np.sqrt(b * b + 4 * a * count) - b) / (2 * a)
            transform[:, i] = g_inverse[i] @ (alpha * cofactors + k[:, i])
    return transform


def mllr(mixtures: Mixtures, stats: Floats, hold: float) -> Floats:
    """Estimate the affine transform of the means that makes the data likeliest, from each Gaussian's statistics.

    After Leggetter and Woodland, "Maximum likelihood linear regression for speaker adaptation of continuous density
    hidden Markov models", with one regression class. `hold` is as for fMLLR.
    """
    size = mixtures.means.shape[1]
    identity = np.eye(size + 1, size)
    extended = np.column_stack([mixtures.means, np.ones(len(stats))])
    counts, sums = stats[:, 0], stats[:, 1 : 1 + size]
    transform = np.empty_like(identity)
    for i, variances in enumerate(mixtures.variances.T):
        prior = hold / variances.mean()
        g = (extended.T * (counts / variances)) @ extended + prior * np.eye(size + 1)
        k = extended.T @ (sums[:, i] / variances) + prior * identity[:, i]
        transform[:, i] = np.linalg.solve(g, k)
    return transform


def mmi_update(mixtures: Mixtures, right: Floats, competing: Floats, prior: Mixtures, smoothing: float) -> Mixtures:
    """Take one extended Baum-Welch step of maximum mutual information (MMI), for section 2.3 of Rendel et al.

    `right` and `competing`, the numerator and the denominator, have a row of statistics for each Gaussian. I-smoothing
    adds `smoothing` frames' worth of `prior`, the maximum-likelihood model, to the numerator. See Povey and Woodland,
    "Minimum phone error and I-smoothing for improved discriminative training".
    """

    def one_frame(model: Mixtures) -> Floats:
        return np.column_stack([np.ones(len(model.means)), model.means, model.variances + model.means**2])

    difference = right - competing + smoothing * one_frame(prior)
    d = 2 * competing[:, :1] + 1e-3  # each Gaussian's constant D, which damps the step
    while True:  # raise D until the variances stay well above zero
        means, variances = mean_and_variance(difference + d * one_frame(mixtures))
        unsafe = (variances < 0.5 * mixtures.variances).any(axis=1)
        if not unsafe.any():
            return Mixtures(mixtures.edges, mixtures.weights, means, variances)
        d[unsafe] = 2 * d[unsafe] + 1
