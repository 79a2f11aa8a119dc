"""Each phone's usual duration, and lengthening: the departure from it, in standard deviations of log duration."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from inritsu.arrays import Floats, Ints
from inritsu.hmm.stats import count_and_sum
from inritsu.prosody.speech import lengths
from inritsu.utterance import Phone

_PRIOR = 2.0  # the weight, in examples, of the mean and variance over all phones


@dataclass(frozen=True)
class PhoneDurations:
    """The mean and deviation of each phone's log duration. The last entry serves for phones that were not seen."""

    symbols: list[str]
    mean: Floats  # (symbols + 1,): of log seconds
    deviation: Floats

    @staticmethod
    def fit(phones: Sequence[Phone]) -> "PhoneDurations":
        symbols, index = np.unique([phone.symbol for phone in phones], return_inverse=True)
        logs = np.log(lengths(phones))

        def smoothed_mean(values: Floats, prior: float) -> Floats:
            count, total = count_and_sum(values, index, len(symbols) + 1)
            return (total + _PRIOR * prior) / (count + _PRIOR)

        mean = smoothed_mean(logs, float(logs.mean()))
        variance = smoothed_mean((logs - mean[index]) ** 2, max(float(logs.var()), 1e-4))
        return PhoneDurations(symbols.tolist(), mean, np.sqrt(variance))

    @cached_property
    def _number(self) -> dict[str, int]:
        return {symbol: i for i, symbol in enumerate(self.symbols)}

    def index(self, phones: Iterable[Phone]) -> Ints:
        return np.array([self._number.get(phone.symbol, len(self.symbols)) for phone in phones], int)

    def lengthening(self, phones: Sequence[Phone]) -> Floats:
        """Return the lengthening of each phone, which is Wightman and Ostendorf's normalised duration."""
        index = self.index(phones)
        return (np.log(lengths(phones)) - self.mean[index]) / self.deviation[index]

    def seconds(self, phones: Sequence[Phone], lengthening: Floats | float = 0.0) -> Floats:
        """Return the duration of each phone in seconds, given its lengthening."""
        index = self.index(phones)
        return np.exp(self.mean[index] + lengthening * self.deviation[index])
