"""A spectrum at every millisecond, which shows where a boundary is more finely than an aligner's frames do."""

from dataclasses import replace

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.signal.audio import HOP, RATE
from inritsu.signal.cepstra import CepstrumConfig, band_energies

REACH = 40  # ms that a boundary may move
OFFSETS = np.arange(-REACH, REACH + 1)
_WINDOW_MS, _BANDS = 8, 16
_CHANGE_EDGES = np.array([-10, 0, 10])
_PIECE = 60  # boundaries at a time


class FineSpectrum:
    """Log band energies from a short window, with their mean over the utterance removed. Times are in ms."""

    def __init__(self, samples: Floats, config: CepstrumConfig) -> None:
        config = replace(config, window_ms=_WINDOW_MS, bands=_BANDS, cepstra=2)
        spectrum = np.log(band_energies(np.pad(samples, (RATE // 2000, HOP)), config, hop=RATE // 1000))
        centred = (spectrum - spectrum.mean(axis=0)).astype(np.float32)
        padded = np.pad(centred, ((2 * REACH + 1, 2 * REACH), (0, 0)), mode="edge")
        self._running_sum = np.cumsum(padded, axis=0, dtype=np.float64)

    def means_between(self, times: Ints, edges: Ints) -> Floats:
        """Return the mean spectrum between each two neighbouring `edges`, which are offsets from each of the times."""
        at = np.clip(times[..., None] + edges + 2 * REACH, 0, len(self._running_sum) - 1)
        return np.diff(self._running_sum[at], axis=-2).astype(np.float32) / np.diff(edges)[:, None].astype(np.float32)

    def change(self, times: Ints) -> Floats:
        """Return how far the spectrum just after each point is from the spectrum just before, as (times, offsets)."""
        pieces = (times[start : start + _PIECE, None] + OFFSETS for start in range(0, len(times), _PIECE))
        steps = (np.diff(self.means_between(piece, _CHANGE_EDGES), axis=-2) for piece in pieces)
        return np.concatenate([np.sqrt((step**2).mean(axis=(-2, -1))) for step in steps])
