"""Cepstra and F0, computed with a recipe's settings. They are the same for every language."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from inritsu.arrays import Floats
from inritsu.kaldi.config import load_config
from inritsu.signal.cepstra import CepstrumConfig, cepstra
from inritsu.signal.pitch import PitchConfig, extract_f0, speaker_range

Range = tuple[float, float]  # of F0, in Hz


class Features(NamedTuple):
    cepstrum: CepstrumConfig
    pitch: PitchConfig

    @staticmethod
    def load(conf: Path | None) -> "Features":
        return Features(load_config(CepstrumConfig, "mfcc.conf", conf), load_config(PitchConfig, "pitch.conf", conf))

    def cepstra(self, samples: Floats) -> Floats:
        return cepstra(samples, self.cepstrum)

    def f0_range(self, recordings: Iterable[Floats]) -> Range:
        """Find the range in which to track F0, from some recordings of one speaker."""
        return speaker_range(recordings, self.pitch)

    def f0(self, samples: Floats, f0_range: Range) -> Floats:
        return extract_f0(samples, self.pitch, f0_range)
