"""Faults of a recording that a voice trained on it would copy."""

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.findings import Finding

_NOISY = 25.0  # dB by which the speech should be above what is between it
_FEWEST_FRAMES = 15
_NEAR_PEAK = 0.93  # resampling and codecs ripple the flat tops of a clipped wave
_CLIPPED = 0.002  # the share of the speech's samples that may be so near its peak


def audio_faults(samples: Floats, spoken: Bools, hop: int) -> tuple[Finding, ...]:
    """Find noise and clipping. `spoken` says of each `hop` samples whether they are speech."""
    frames = samples[: len(samples) // hop * hop].reshape(-1, hop)
    spoken = spoken[: len(frames)]
    if not spoken.any():
        return ()
    faults = []
    power = frames.var(axis=1) + 1e-20
    if np.count_nonzero(~spoken) >= _FEWEST_FRAMES:
        ratio = 10 * np.log10(power[spoken].mean() / np.median(power[~spoken]))
        if ratio < _NOISY:
            faults.append(Finding("noise" if ratio >= 1 else "loud_noise", values={"decibels": float(ratio)}))
    speech = np.abs(frames[spoken])
    clipped = np.mean(speech >= _NEAR_PEAK * np.quantile(speech, 1 - _CLIPPED / 10))
    if clipped > 4 * _CLIPPED:
        faults.append(Finding("clipping", values={"share": float(clipped)}))
    return tuple(faults)
