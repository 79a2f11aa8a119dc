"""Maximum likelihood parameter generation (MLPG), with and without global variance (GV).

MLPG is case 1 of Tokuda, Yoshimura, Masuko, Kobayashi and Kitamura, "Speech parameter generation algorithms for
HMM-based speech synthesis". GV is from Toda and Tokuda, "A speech parameter generation algorithm considering global
variance for HMM-based speech synthesis".

A trajectory c is (frames, dimensions). Covariances are diagonal, so each dimension is a problem of its own.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded

from inritsu.arrays import Bools, Floats
from inritsu.synth.streams import TAPS, WINDOWS

_GV_ITERATIONS = 5
_FIRST_STEP, _LONGER, _SHORTER = 0.1, 1.2, 0.5  # the step of the ascent, and its change after success and failure


@dataclass(frozen=True)
class TrajectoryDensity:
    """The log density of c, given Gaussians of means M and precisions P for its static and dynamic features Wc.

    Up to a constant it is r'c - c'Rc / 2, where R = W'PW and r = W'PM. R is symmetric, with five diagonals.
    """

    bands: Floats  # (3, frames, dimensions): bands[k, t] is R[t + k, t]
    r: Floats  # (frames, dimensions)

    @staticmethod
    def of(means: Floats, precisions: Floats) -> "TrajectoryDensity":
        """Build the density from means and precisions, which are both (frames, windows, dimensions).

        A window that reaches past either end must have a precision of 0.
        """
        frames, _, dimensions = means.shape
        # With a frame of padding at each end, tap i of the windows at frame t falls on row t + i.
        bands = np.zeros((TAPS, frames + 2, dimensions))
        r = np.zeros((frames + 2, dimensions))
        for tap in range(TAPS):
            rows = slice(tap, tap + frames)
            r[rows] += WINDOWS[:, tap] @ (means * precisions)
            for k in range(TAPS - tap):
                bands[k, rows] += (WINDOWS[:, tap] * WINDOWS[:, tap + k]) @ precisions
        return TrajectoryDensity(bands[:, 1:-1], r[1:-1])

    def gradient(self, c: Floats) -> Floats:
        """Return the gradient of the log density at c, which is r - Rc."""
        result = self.r - self.bands[0] * c
        for k in range(1, TAPS):
            result[k:] -= self.bands[k, :-k] * c[:-k]
            result[:-k] -= self.bands[k, :-k] * c[k:]
        return result

    def log_density(self, c: Floats) -> Floats:
        """Return the log density of c in each dimension, up to a constant."""
        return (c * (self.r + self.gradient(c))).sum(axis=0) / 2


def mlpg(density: TrajectoryDensity) -> Floats:
    """Return the likeliest trajectory: the solution of Rc = r, by a banded Cholesky factorisation."""
    c = np.empty_like(density.r)
    for d in range(c.shape[1]):
        c[:, d] = solveh_banded(density.bands[..., d], density.r[:, d], lower=True, check_finite=False)
    return c


def mlpg_with_global_variance(density: TrajectoryDensity, global_variance: Floats, counted: Bools) -> Floats:
    """Return the trajectory that is likeliest both frame by frame and in v(c), its variance over the `counted` frames.

    `global_variance` is (2, dimensions): the mean and the variance of v in natural speech. The search starts from
    MLPG's trajectory, scaled to that mean. Steps are Newton's with a diagonal Hessian, and one that does not help a
    dimension is not taken there.
    """
    gv_mean, gv_variance = global_variance
    omega = 1 / (len(WINDOWS) * len(counted))  # Toda and Tokuda's weight: the density counts per feature and frame
    count = counted.sum()

    def deviation(c: Floats) -> Floats:
        return np.where(counted[:, None], c - c[counted].mean(axis=0), 0)

    def v(c: Floats) -> Floats:
        return (deviation(c) ** 2).sum(axis=0) / count

    def objective(c: Floats) -> Floats:
        return omega * density.log_density(c) - (v(c) - gv_mean) ** 2 / (2 * gv_variance)

    c = mlpg(density)
    scale = np.sqrt(gv_mean / np.maximum(v(c), 1e-6 * gv_mean))
    c = c + deviation(c) * (scale - 1)

    best = objective(c)
    step = np.full(len(gv_mean), _FIRST_STEP)
    for _ in range(_GV_ITERATIONS):
        v_gradient = 2 * deviation(c) / count
        gradient = omega * density.gradient(c) - v_gradient * (v(c) - gv_mean) / gv_variance
        curvature = omega * density.bands[0] + v_gradient**2 / gv_variance
        trial = c + step * gradient / curvature
        reached = objective(trial)
        better = reached > best
        c = np.where(better, trial, c)
        best = np.maximum(reached, best)
        step *= np.where(better, _LONGER, _SHORTER)
    return c
