"""From labels to features: durations, the likeliest trajectories under dynamic features, and global variance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded

from inritsu.arrays import Bools, Floats, Ints
from inritsu.signal.world import Features
from inritsu.synth.example import is_speech
from inritsu.synth.streams import DURATION, WINDOWS, Densities
from inritsu.synth.voice import Leaves, Voice

_STEPS, _FIRST_STEP = 5, 0.1  # of the ascent with global variance


@dataclass(frozen=True)
class Quadratic:
    """The log density of a trajectory c, for each dimension (the last axis): b'c - c'Ac/2, and a constant."""

    bands: Floats  # bands[k, t] is A[t + k, t]
    linear: Floats  # b

    @staticmethod
    def of(means: Floats, precisions: Floats) -> "Quadratic":
        """From the Gaussians of the features, by frame, window and dimension. Windows must not reach past the ends."""
        frames, _, dimensions = means.shape
        bands, linear = np.zeros((3, frames + 2, dimensions)), np.zeros((frames + 2, dimensions))
        for i in range(3):
            linear[i : i + frames] += WINDOWS[:, i] @ (means * precisions)
            for k in range(3 - i):
                bands[k, i : i + frames] += (WINDOWS[:, i] * WINDOWS[:, i + k]) @ precisions
        return Quadratic(bands[:, 1:-1], linear[1:-1])

    def peak(self) -> Floats:
        systems = zip(self.bands.transpose(2, 0, 1), self.linear.T, strict=True)
        return np.column_stack([solveh_banded(bands, b, lower=True, check_finite=False) for bands, b in systems])

    def gradient(self, c: Floats) -> Floats:
        result = self.linear - self.bands[0] * c
        for k in (1, 2):
            result[k:] -= self.bands[k, :-k] * c[:-k]
            result[:-k] -= self.bands[k, :-k] * c[k:]
        return result

    def value(self, c: Floats) -> Floats:
        return (c * (self.linear + self.gradient(c))).sum(axis=0) / 2


def predicted_durations(voice: Voice, leaves: Leaves) -> Ints:
    """Frames by phone and state: each mean rounded on its own, as hts_engine does."""
    means = voice.densities[DURATION.name].means[leaves[DURATION.name][:, 0]]
    return np.maximum(np.floor(means.astype(np.float32) + 0.5), 1).astype(np.int64)


def generate(voice: Voice, labels: Sequence[str], leaves: Leaves, durations: Ints, global_variance: bool) -> Features:
    speech = np.repeat(is_speech(labels), durations.sum(axis=1))
    spread = voice.spread if global_variance else {}
    return Features._make(
        trajectory(voice.densities[name], np.repeat(leaves[name], durations.ravel()), spread.get(name), speech)
        for name in Features._fields
    )


def speak(voice: Voice, labels: Sequence[str], leaves: Leaves, global_variance: bool) -> Floats:
    """Samples at the voice's rate, with its own durations."""
    return voice.vocoder.decode(generate(voice, labels, leaves, predicted_durations(voice, leaves), global_variance))


def trajectory(densities: Densities, leaves: Ints, spread: Floats | None = None, speech: Bools | None = None) -> Floats:
    """One stream's values from the leaf of each frame, and NaN where the leaf is more likely absent.

    With `spread`, the frames of `speech` also vary as much as a natural utterance's do.
    """
    present = densities.weights[leaves, 0] > 0.5
    shape = (present.sum(), len(WINDOWS), densities.means.shape[1] // len(WINDOWS))
    result = np.full((len(leaves), shape[2]), np.nan)
    if not present.any():
        return result
    precisions = 1 / densities.variances[leaves[present]].reshape(shape)
    beside = np.pad(present, 1)
    precisions[~(beside[:-2] & beside[2:])[present], 1:] = 0  # a slope across a gap says nothing
    density = Quadratic.of(densities.means[leaves[present]].reshape(shape), precisions)
    values = density.peak()
    if spread is not None and speech is not None and speech[present].sum() > 1:
        values = widen(density, values, spread, speech[present])
    result[present] = values
    return result


def widen(density: Quadratic, values: Floats, spread: Floats, counted: Bools) -> Floats:
    """Scale the counted frames to the natural variance, then climb the joint density of trajectory and variance.

    The trajectory's density counts per feature and frame. Steps are Newton's with a diagonal Hessian, and one that
    does not help a dimension is not taken there.
    """
    target, doubt = spread
    weight, count = 1 / (len(WINDOWS) * len(values)), counted.sum()

    def deviations(c: Floats) -> tuple[Floats, Floats]:
        deviation = np.where(counted[:, None], c - c[counted].mean(axis=0), 0)
        return deviation, (deviation**2).sum(axis=0) / count

    def objective(c: Floats) -> Floats:
        return weight * density.value(c) - (deviations(c)[1] - target) ** 2 / (2 * doubt)

    deviation, variance = deviations(values)
    values = values + deviation * (np.sqrt(target / np.maximum(variance, 1e-6 * target)) - 1)
    step, best = np.full(len(target), _FIRST_STEP), objective(values)
    for _ in range(_STEPS):
        deviation, variance = deviations(values)
        slope = 2 * deviation / count  # of the variance
        gradient = weight * density.gradient(values) - slope * (variance - target) / doubt
        trial = values + step * gradient / (weight * density.bands[0] + slope**2 / doubt)
        better = (reached := objective(trial)) > best
        values, best = np.where(better, trial, values), np.maximum(reached, best)
        step *= np.where(better, 1.2, 0.5)
    return values
