"""How long each phone usually is, and lengthening: how far from that it is, in standard deviations of log duration."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.prosody.speech import lengths
from inritsu.utterance import Phone

_PRIOR = 2.0  # examples' worth of the figures for all phones


@dataclass(frozen=True)
class PhoneDurations:
    """After the last symbol stand the figures for any phone that was not seen."""

    symbols: list[str]
    mean: Floats
    deviation: Floats

    @staticmethod
    def fit(phones: Sequence[Phone]) -> "PhoneDurations":
        symbols, index = np.unique([phone.symbol for phone in phones], return_inverse=True)
        logs, size = np.log(lengths(phones)), len(symbols) + 1
        count = np.bincount(index, minlength=size) + _PRIOR
        mean = (np.bincount(index, logs, size) + _PRIOR * logs.mean()) / count
        variance = (np.bincount(index, (logs - mean[index]) ** 2, size) + _PRIOR * max(logs.var(), 1e-4)) / count
        return PhoneDurations(symbols.tolist(), mean, np.sqrt(variance))

    @cached_property
    def _number(self) -> dict[str, int]:
        return {symbol: i for i, symbol in enumerate(self.symbols)}

    def index(self, phones: Iterable[Phone]) -> Ints:
        return np.array([self._number.get(phone.symbol, len(self.symbols)) for phone in phones], int)

    def lengthening(self, phones: Sequence[Phone]) -> Floats:
        index = self.index(phones)
        return (np.log(lengths(phones)) - self.mean[index]) / self.deviation[index]

    def seconds(self, phones: Sequence[Phone], lengthening: Floats | float = 0.0) -> Floats:
        index = self.index(phones)
        return np.exp(self.mean[index] + lengthening * self.deviation[index])
