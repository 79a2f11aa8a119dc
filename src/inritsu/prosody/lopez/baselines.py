"""Two models that give each context one prosody: the authors' earlier averages, and gradient boosting."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.prosody.boosting import Boosted
from inritsu.prosody.design import one_hot
from inritsu.prosody.lopez.config import LopezConfig
from inritsu.prosody.lopez.features import ACCENT_GROUP, DISTANCE, LEVELS, PLACE, mismatch
from inritsu.prosody.lopez.patterns import PITCHES
from inritsu.prosody.lopez.registers import Registers
from inritsu.storage.records import StoredAs


@dataclass(frozen=True)
class Averages:
    """Section 3's "manual methodology": each context's mean register.

    An unseen context takes the closest ones' mean.
    """

    registers: Registers  # one for each context
    weights: Floats  # the weights for `mismatch`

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
    """Return (syllables, questions): each value of each feature, how early the syllable is, and what it ends."""
    values = [one_hot(feature, levels) for feature, levels in zip(context.T, LEVELS, strict=True)]
    early = context[:, [DISTANCE]] < np.arange(2, LEVELS[DISTANCE] - 1)
    last = context[:, [ACCENT_GROUP, PLACE]] >= 2  # final or alone
    return np.hstack([*values, early, last])


@dataclass(frozen=True)
class BoostedRegisters:
    """A boosted model of each prosodic feature, from the same five linguistic features that the database uses."""

    trees: Annotated[list[Boosted], StoredAs("")]  # for the pattern's five columns, and then the three of timing

    @staticmethod
    def train(registers: Registers, config: LopezConfig) -> "BoostedRegisters":
        questions = _questions(registers.context)
        pause, rhyme, onset = registers.timing.T
        of_pattern = [Boosted.fit(questions, column, config) for column in registers.pattern.T]
        of_pause = Boosted.fit(questions[pause > 0], pause[pause > 0], config)  # the length of real pauses
        of_lengthening = [Boosted.fit(questions, column, config) for column in (rhyme, onset)]
        return BoostedRegisters([*of_pattern, of_pause, *of_lengthening])

    def predict(self, wanted: Ints) -> Registers:
        """Predict a register for each context. The registers have no PSP2, so `following` is NaN."""
        questions = _questions(wanted)
        columns = np.column_stack([trees.predict(questions) for trees in self.trees])
        pattern, timing = np.hsplit(columns, [PITCHES.stop])
        return Registers(wanted, pattern, np.full_like(pattern, np.nan), timing)
