"""Two models that give each context one prosody: the authors' earlier averages, and gradient boosting."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.prosody.boosting import Boosted
from inritsu.prosody.design import one_hot
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.features import ACCENT_GROUP, DISTANCE, LEVELS, PLACE, mismatch
from inritsu.prosody.lopez.registers import PAUSE, Registers
from inritsu.storage.records import StoredAs

_OUTPUTS = 8  # the pattern's five, and the three of timing


@dataclass(frozen=True)
class Averages:
    """The "manual methodology" of section 3. A context that was never seen takes the mean of the closest ones."""

    registers: Registers
    weights: Floats

    @staticmethod
    def train(registers: Registers, config: LopezConfig) -> "Averages":
        context, *means = registers.averaged(registers.groups())
        weights = np.array([config.stress_weight, config.breath_group_weight])
        return Averages(Registers(context, *(column.astype(np.float16) for column in means)), weights)

    def predict(self, wanted: Ints) -> Registers:
        costs = mismatch(wanted, self.registers.context, self.weights)
        syllables, closest = np.nonzero(costs == costs.min(axis=1, keepdims=True))
        return self.registers.take(closest).averaged(syllables)


def _questions(context: Ints) -> Bools:
    """Each value of each feature, how early the syllable is, and whether it and its accent group are last."""
    early = context[:, [DISTANCE]] < np.arange(2, LEVELS[DISTANCE] - 1)
    return np.hstack(
        [
            *(one_hot(values, levels) for values, levels in zip(context.T, LEVELS, strict=True)),
            early,
            context[:, [ACCENT_GROUP, PLACE]] >= 2,
        ]
    )


@dataclass(frozen=True)
class BoostedRegisters:
    """A model of each prosodic feature from the same five linguistic ones."""

    trees: Annotated[list[Boosted], StoredAs("")]

    @staticmethod
    def train(registers: Registers, config: LopezConfig) -> "BoostedRegisters":
        questions, paused = _questions(registers.context), registers.timing[:, PAUSE] > 0
        targets = [*registers.pattern.T, *registers.timing.T]
        rows = [paused if i == len(registers.pattern.T) + PAUSE else slice(None) for i in range(_OUTPUTS)]
        return BoostedRegisters([Boosted.fit(questions[r], t[r], config) for t, r in zip(targets, rows, strict=True)])

    def predict(self, wanted: Ints) -> Registers:
        """It has no PSP2."""
        questions = _questions(wanted)
        pattern, timing = np.hsplit(np.column_stack([trees.predict(questions) for trees in self.trees]), [5])
        return Registers(wanted, pattern, np.full_like(pattern, np.nan), timing)
