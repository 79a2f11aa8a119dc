"""The global models, which predict each phrase's accent component: the paper's network and two baselines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from inritsu.arrays import Floats
from inritsu.prosody.boosting import Boosted
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.growth import ArcTargets, train_network
from inritsu.prosody.ishikawa.network import TransitionNetwork
from inritsu.prosody.ishikawa.phrases import LENGTHS, Phrases
from inritsu.storage.records import StoredAs


def length_coefficients(phrases: Phrases, smoothing: float) -> Floats:
    """Table 2: what to add to the component of a phrase of each length, so that all lengths have the same mean."""
    known = np.isfinite(phrases.component)
    shortfall = phrases.component[known].mean() - phrases.component[known]
    count, total = (np.bincount(phrases.length_class[known], shortfall**power, len(LENGTHS)) for power in (0, 1))
    return total / np.maximum(count + smoothing, 1)


def examples(phrases: Phrases, coefficients: Floats) -> ArcTargets:
    target = phrases.component + coefficients[phrases.length_class]
    return ArcTargets(phrases.category, phrases.position, phrases.closes, target)


@dataclass(frozen=True)
class NetworkModel:
    network: TransitionNetwork
    coefficients: Floats
    closed: Floats  # the error curves from which its size was chosen
    open: Floats

    @staticmethod
    def train(sentences: Sequence[Phrases], config: IshikawaConfig, correct_length: bool = True) -> "NetworkModel":
        def coefficients(training: Phrases) -> Floats:
            return length_coefficients(training, config.smoothing) * correct_length

        network, curves = train_network(sentences, lambda seen, phrases: examples(phrases, coefficients(seen)), config)
        return NetworkModel(network, coefficients(Phrases.join(sentences)), *curves)

    def predict(self, phrases: Phrases) -> Floats:
        arcs = self.network.walk(phrases.category, phrases.position, phrases.closes)
        return self.network.value[arcs] - self.coefficients[phrases.length_class]


@dataclass(frozen=True)
class LinearModel:
    """The conventional method: a mean, plus a term for the level of each factor (quantification theory type I)."""

    mean: Floats
    terms: Floats

    @staticmethod
    def train(sentences: Sequence[Phrases], config: IshikawaConfig) -> "LinearModel":
        phrases = Phrases.join(sentences)
        known = np.isfinite(phrases.component)
        design, target = phrases.factors()[known].astype(float), phrases.component[known]
        centred, ridge = design - design.mean(axis=0), max(config.smoothing, 1e-6) * np.eye(design.shape[1])
        terms = np.linalg.solve(centred.T @ centred + ridge, centred.T @ target)
        return LinearModel(np.array(target.mean() - design.mean(axis=0) @ terms), terms)

    def predict(self, phrases: Phrases) -> Floats:
        return self.mean + phrases.factors() @ self.terms


@dataclass(frozen=True)
class BoostedModel:
    """Gradient boosting on the factors of the linear model."""

    trees: Annotated[Boosted, StoredAs("")]

    @staticmethod
    def train(sentences: Sequence[Phrases], config: IshikawaConfig) -> "BoostedModel":
        phrases = Phrases.join(sentences)
        known = np.isfinite(phrases.component)
        return BoostedModel(Boosted.fit(phrases.factors()[known], phrases.component[known], config))

    def predict(self, phrases: Phrases) -> Floats:
        return self.trees.predict(phrases.factors())


GlobalModel = NetworkModel | LinearModel | BoostedModel
METHODS: dict[str, type[GlobalModel]] = {"network": NetworkModel, "linear": LinearModel, "boosting": BoostedModel}
