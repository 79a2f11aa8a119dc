"""Faults of a recording that a voice trained on it would copy."""

import numpy as np

from inritsu.arrays import Bools, Floats

_NOISY = 25.0  # dB by which the speech should be above what is between it
_FEWEST_FRAMES = 15
_NEAR_PEAK = 0.93  # resampling and codecs ripple the flat tops of a clipped wave
_CLIPPED = 0.002  # the share of the speech's samples that may be so near its peak


def audio_faults(samples: Floats, spoken: Bools, hop: int) -> tuple[str, ...]:
    """Descriptions of them. `spoken` says of each `hop` samples whether they are speech."""
    frames = samples[: len(samples) // hop * hop].reshape(-1, hop)
    spoken = spoken[: len(frames)]
    if not spoken.any():
        return ()
    faults = []
    power = frames.var(axis=1) + 1e-20
    if np.count_nonzero(~spoken) >= _FEWEST_FRAMES:
        ratio = 10 * np.log10(power[spoken].mean() / np.median(power[~spoken]))
        if ratio < _NOISY:
            level = f"{ratio:.0f} dB below the speech" if ratio >= 1 else "as loud as the speech"
            faults.append(f"there is noise or music, {level}")
    speech = np.abs(frames[spoken])
    clipped = np.mean(speech >= _NEAR_PEAK * np.quantile(speech, 1 - _CLIPPED / 10))
    if clipped > 4 * _CLIPPED:
        faults.append(f"the recording is clipped, in {clipped:.0%} of its samples")
    return tuple(faults)
