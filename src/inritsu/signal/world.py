"""Analysis and resynthesis with the WORLD vocoder, and the compact features that a voice models."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import soxr

from inritsu.arrays import Floats
from inritsu.signal.audio import RATE
from inritsu.signal.native import sptk, world
from inritsu.utterance import FRAME_SHIFT

BAND_EDGES = np.array([0, 1, 2, 4, 6, 8]) / 8  # as shares of the Nyquist frequency: kHz, at 16 kHz
BANDS = len(BAND_EDGES) - 1
_BLOCK = 4000  # frames analysed at a time, so that only the compact features are ever whole
_LOWEST_F0 = 50.0  # the lowest F0, in Hz, that the analysis window is long enough for
_NOISE_FLOOR = 1e-10  # the power of rounding to 16 bits; digital silence would otherwise be an outlier


class Parameters(NamedTuple):
    """WORLD's full parameters of a recording."""

    f0: Floats  # (frames,): Hz, and 0 where unvoiced
    spectrum: Floats  # (frames, bins): power
    aperiodicity: Floats  # (frames, bins)


def analyse(samples: Floats) -> Parameters:
    signal = samples.astype(np.float64)
    f0, times = world().harvest(signal, RATE, frame_period=1000 * FRAME_SHIFT)
    return Parameters(f0, world().cheaptrick(signal, f0, times, RATE), world().d4c(signal, f0, times, RATE))


def analyse_with(samples: Floats, f0: Floats) -> Parameters:
    """Analyse the samples with a given `f0`, the track of stage 2, which decides voicing too."""
    signal, f0, times = samples.astype(np.float64), f0.astype(np.float64), (np.arange(len(f0)) + 0.5) * FRAME_SHIFT
    spectrum = world().cheaptrick(signal, f0, times, RATE)
    return Parameters(f0, spectrum, world().d4c(signal, f0, times, RATE, threshold=0.0))


def synthesize(parameters: Parameters, octaves: float = 0.0) -> Floats:
    """Synthesize speech from the parameters, with F0 moved by this many octaves."""
    f0, spectrum, aperiodicity = (np.ascontiguousarray(part, np.float64) for part in parameters)
    return world().synthesize(f0 * 2**octaves, spectrum, aperiodicity, RATE, 1000 * FRAME_SHIFT)


class VocoderFeatures(NamedTuple):
    """The compact features that a voice models, with one row for each frame."""

    cepstra: Floats  # mel-cepstra, from c0
    log_f0: Floats  # one column: the natural logarithm of Hz, and NaN where unvoiced
    bands: Floats  # aperiodicity in dB

    def to_matrix(self) -> Floats:
        return np.hstack(self)

    @staticmethod
    def from_matrix(matrix: Floats) -> "VocoderFeatures":
        return VocoderFeatures(*np.split(matrix.astype(np.float64), [-BANDS - 1, -BANDS], axis=1))


@dataclass(frozen=True)
class Vocoder:
    """Converts between samples and features. Frame i stands for the samples from i to i + 1 hops."""

    rate: int
    hop: int
    cepstra: int

    @property
    def shift(self) -> float:
        return self.hop / self.rate

    @cached_property
    def alpha(self) -> float:
        """Return the all-pass constant that comes closest to the mel scale."""
        return round(float(sptk().util.mcepalpha(self.rate)), 3)

    def encode(self, samples: Floats, f0: Floats) -> VocoderFeatures:
        """Analyse the samples into features.

        `f0` is the track of stage 2, which decides voicing too: in Hz for each FRAME_SHIFT, and 0 if unvoiced.
        """
        times = (np.arange(len(samples) // self.hop) + 0.5) * self.shift
        f0 = f0[np.minimum(times / FRAME_SHIFT, len(f0) - 1).astype(int)].astype(np.float64)
        f0 = np.where(f0 > 0, np.minimum(f0, self.rate / 4), 0)  # CheapTrick aborts on F0 near the Nyquist frequency
        signal = samples.astype(np.float64)
        log_f0 = np.log(np.where(f0 > 0, f0, np.nan))
        bands = _bridged(self._band_aperiodicity(signal, f0, times), f0)
        return VocoderFeatures(self._mel_cepstra(signal, f0, times), log_f0[:, None], bands)

    def _mel_cepstra(self, signal: Floats, f0: Floats, times: Floats) -> Floats:
        """Return the mel-cepstra (frames, cepstra) of CheapTrick's spectral envelope."""
        cepstra = []
        for block in _blocks(len(f0)):
            power = world().cheaptrick(signal, f0[block], times[block], self.rate, fft_size=self._fft_size)
            cepstra.append(np.log(power + _NOISE_FLOOR) @ self._to_cepstra)
        return np.vstack(cepstra)

    def _band_aperiodicity(self, signal: Floats, f0: Floats, times: Floats) -> Floats:
        """Return D4C's aperiodicity in dB, averaged over each band, as (frames, bands)."""
        rate = max(self.rate, RATE)  # D4C reads up to 8 kHz, whatever the rate
        if rate != self.rate:
            signal = soxr.resample(signal, self.rate, rate)
        bands = []
        for block in _blocks(len(f0)):
            ratio = world().d4c(signal, f0[block], times[block], rate, threshold=0.0)
            decibels = 20 * np.log10(np.nan_to_num(ratio, nan=1.0))
            frequencies = np.linspace(0, rate / 2, ratio.shape[1])
            band_of_bin = np.searchsorted(BAND_EDGES * self.rate / 2, frequencies, "right") - 1
            bands.append(np.column_stack([decibels[:, band_of_bin == band].mean(axis=1) for band in range(BANDS)]))
        return np.vstack(bands)

    def decode(self, features: VocoderFeatures) -> Floats:
        f0 = np.minimum(np.nan_to_num(np.exp(features.log_f0[:, 0])), self.rate / 4)
        power = np.exp(features.cepstra @ self._from_cepstra)
        ratio = aperiodicity(features.bands, power.shape[1])
        samples = world().synthesize(f0, power, ratio, self.rate, 1000 * self.shift)
        return np.pad(samples, (self.hop // 2, self.hop))[: len(f0) * self.hop]  # WORLD centres frame 0 on sample 0

    @cached_property
    def _fft_size(self) -> int:
        return int(world().get_cheaptrick_fft_size(self.rate, _LOWEST_F0))

    # Mel-cepstra are linear in the log spectrum, so SPTK's conversions are run once, on a basis, and not on each frame.
    @cached_property
    def _to_cepstra(self) -> Floats:
        return sptk().sp2mc(np.exp(np.eye(self._fft_size // 2 + 1)), self.cepstra - 1, self.alpha)

    @cached_property
    def _from_cepstra(self) -> Floats:
        return np.log(sptk().mc2sp(np.eye(self.cepstra), self.alpha, self._fft_size))


def _blocks(frames: int) -> list[slice]:
    return [slice(start, start + _BLOCK) for start in range(0, frames, _BLOCK)]


def aperiodicity(bands: Floats, bins: int) -> Floats:
    """Expand (frames, bands) in dB to (frames, bins): the share of noise in the amplitude, from 0 Hz to Nyquist."""
    centres = (BAND_EDGES[:-1] + BAND_EDGES[1:]) / 2
    interpolation = np.array([np.interp(np.linspace(0, 1, bins), centres, band) for band in np.eye(BANDS)])
    decibels = np.minimum(bands, 0) @ interpolation
    return np.exp(decibels * (np.log(10) / 20))


def _bridged(bands: Floats, f0: Floats) -> Floats:
    """Interpolate aperiodicity across unvoiced frames, which at 0 dB would make their neighbours breathy."""
    if not len(voiced := np.flatnonzero(f0)):
        return bands
    return np.column_stack([np.interp(np.arange(len(f0)), voiced, band[voiced]) for band in bands.T])
