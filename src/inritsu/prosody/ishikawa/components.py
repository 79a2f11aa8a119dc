"""The global models, which predict each phrase's accent component: the paper's network and its rivals."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.hmm.stats import count_and_sum
from inritsu.prosody.boosting import Boosted
from inritsu.prosody.design import ridge_regression
from inritsu.prosody.ishikawa import factors
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.growth import ArcTargets, ErrorCurves, train_network
from inritsu.prosody.ishikawa.network import TransitionNetwork
from inritsu.prosody.ishikawa.phrases import LENGTHS, Phrases
from inritsu.storage.records import StoredAs


@dataclass(frozen=True)
class NetworkModel:
    """Section 3.3: the network, on components that are corrected for the phrase's length.

    A phrase's correction is added to its component before training, and taken off the network's value in prediction.
    """

    network: TransitionNetwork
    coefficients: Floats  # in octaves, for each column of `corrected_for`
    curves: Annotated[ErrorCurves, StoredAs("")]  # the errors by which the network's size was chosen

    @staticmethod
    def corrected_for(phrases: Phrases) -> Bools:
        return factors.length(phrases)

    @classmethod
    def fit_coefficients(cls, phrases: Phrases, smoothing: float) -> Floats:
        """Return Table 2: for each length of phrase, the correction that gives all lengths the same mean."""
        known = np.isfinite(phrases.component)
        shortfall = phrases.component[known].mean() - phrases.component[known]
        count, total = count_and_sum(shortfall, phrases.length_class[known], len(LENGTHS))
        return total / np.maximum(count + smoothing, 1)

    @classmethod
    def train(cls, sentences: Sequence[Phrases], config: IshikawaConfig) -> Self:
        def targets_of(training: Phrases, phrases: Phrases) -> ArcTargets:
            correction = cls.corrected_for(phrases) @ cls.fit_coefficients(training, config.smoothing)
            return ArcTargets(phrases.category, phrases.position, phrases.closes, phrases.component + correction)

        network, curves = train_network(sentences, targets_of, config)
        return cls(network, cls.fit_coefficients(Phrases.join(sentences), config.smoothing), curves)

    def predict(self, phrases: Phrases) -> Floats:
        arcs = self.network.walk(phrases.category, phrases.position, phrases.closes)
        return self.network.value[arcs] - self.corrected_for(phrases) @ self.coefficients


class UncorrectedNetworkModel(NetworkModel):
    """The paper's first experiment, in Figure 6: the network alone."""

    @classmethod
    def fit_coefficients(cls, phrases: Phrases, smoothing: float) -> Floats:
        return np.zeros(len(LENGTHS))


class ExtendedNetworkModel(NetworkModel):
    """A network that goes beyond the paper: it is also corrected, as in Table 2, for the factors it cannot see."""

    @staticmethod
    def corrected_for(phrases: Phrases) -> Bools:
        return np.hstack([factors.length(phrases), factors.hidden_from_network(phrases)])

    @classmethod
    def fit_coefficients(cls, phrases: Phrases, smoothing: float) -> Floats:
        """Fit the corrections of all factors jointly, since the factors are correlated."""
        _, effects = ridge_regression(cls.corrected_for(phrases), phrases.component, smoothing)
        return -effects


@dataclass(frozen=True)
class LinearModel:
    """The conventional method: a mean, plus a term for the level of each factor (quantification theory type I)."""

    mean: float
    terms: Floats  # for each column of `design`

    @staticmethod
    def design(phrases: Phrases) -> Bools:
        return factors.conventional(phrases)

    @classmethod
    def train(cls, sentences: Sequence[Phrases], config: IshikawaConfig) -> Self:
        phrases = Phrases.join(sentences)
        return cls(*ridge_regression(cls.design(phrases), phrases.component, config.smoothing))

    def predict(self, phrases: Phrases) -> Floats:
        return self.mean + self.design(phrases) @ self.terms


class EqualInputsLinearModel(LinearModel):
    """A linear model with only the inputs of the paper's network, for a fair comparison."""

    @staticmethod
    def design(phrases: Phrases) -> Bools:
        return factors.seen_by_network(phrases)


@dataclass(frozen=True)
class BoostedModel:
    """Gradient boosting on the factors of the conventional method."""

    trees: Annotated[Boosted, StoredAs("")]

    @staticmethod
    def train(sentences: Sequence[Phrases], config: IshikawaConfig) -> "BoostedModel":
        phrases = Phrases.join(sentences)
        known = np.isfinite(phrases.component)
        return BoostedModel(Boosted.fit(factors.conventional(phrases)[known], phrases.component[known], config))

    def predict(self, phrases: Phrases) -> Floats:
        return self.trees.predict(factors.conventional(phrases))


GlobalModel = NetworkModel | LinearModel | BoostedModel
METHODS: dict[str, type[GlobalModel]] = {
    "network": NetworkModel,
    "extended-network": ExtendedNetworkModel,
    "linear": LinearModel,
    "boosting": BoostedModel,
}
