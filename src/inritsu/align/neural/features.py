"""What the network hears: log mel bands every 10 ms, whatever the level of the recording."""

import numpy as np

from inritsu.arrays import Floats
from inritsu.signal.audio import HOP, RATE
from inritsu.signal.cepstra import CepstrumConfig, band_energies

SUBSAMPLING = 2  # frames of the search in one frame of the network
STEP = SUBSAMPLING * HOP  # samples
STEP_SECONDS = STEP / RATE
BANDS = 48
DECIBELS = 40 / np.log(10)  # dB in one unit of the features
FILTERBANK = CepstrumConfig("mfcc", window_ms=25, bands=BANDS, cepstra=2, low_hz=60, high_hz=7600)
_LOUD = 0.97  # the quantile of the frames' power that counts as the level of the speech
_FLOOR = 1e-6  # the floor, as a share of the speech's power


def log_mel(samples: Floats, gain: float = 1.0) -> Floats:
    """Return log mel bands (frames, BANDS), roughly between -2 and 2. Training varies `gain`, a factor of power."""
    energies = band_energies(samples, FILTERBANK, STEP)
    level = np.quantile(energies.mean(axis=1), _LOUD)
    return (np.log(energies * np.float32(gain / level) + np.float32(_FLOOR)) / 4 + 1.5).astype(np.float32)
