"""Section 3.4: where to pause. A comma always brings a pause, and the models place the pauses without one.

A model's `place` tells whether a pause follows each phrase.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeVar

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.prosody.boosting import Boosted, sigmoid
from inritsu.prosody.design import one_hot
from inritsu.prosody.ishikawa.categories import ENDINGS, ending_classes
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.growth import ArcTargets, train_network
from inritsu.prosody.ishikawa.network import ONWARD, START, TransitionNetwork
from inritsu.prosody.ishikawa.phrases import NO_PHRASE, Phrases, running_total
from inritsu.prosody.scoring import detections, f_measure
from inritsu.utterance import Utterance

T = TypeVar("T")

# The values of N to try. Of equally good ones, the first adds the fewest pauses. N = 1 would pause everywhere.
_WINDOWS = range(16, 1, -1)
_THRESHOLDS = np.linspace(1, 0.1, 19)
_MORAE = np.array([2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25, 30, 40])  # the lengths that trees ask about
_PHRASES = np.arange(1, 5)  # the numbers of phrases that trees ask about


def _pause_targets(phrases: Phrases, labels: Ints) -> ArcTargets:
    """Return the targets for learning pauses: each phrase takes its onward arc, with 1 if a pause follows, else 0."""
    paused = np.where(phrases.must_pause, np.nan, phrases.closes)
    return ArcTargets(labels, phrases.position, last=np.zeros(len(paused), bool), target=paused)


def with_probabilities(network: TransitionNetwork, phrases: Phrases, smoothing: float) -> TransitionNetwork:
    """Return the same network with each onward arc giving the probability of a pause there, as in Figure 8."""
    data = _pause_targets(phrases, phrases.category)
    overall = np.nansum(data.target) / max(data.known.sum(), 1)
    return data.retrain(replace(network, prior=np.full(network.arc_count, overall)), smoothing)


def _best(settings: Sequence[T], place: Callable[[T], Bools], phrases: Phrases) -> T:
    """Return the first setting with the highest F measure, counted at the junctions within sentences."""
    inside = ~phrases.final

    def score(setting: T) -> float:
        return float(f_measure(detections(phrases.closes[inside], place(setting)[inside])))

    return max(settings, key=score)


@dataclass(frozen=True)
class NetworkPauser:
    network: TransitionNetwork  # its arcs' values are probabilities of a pause
    window: int  # the paper's N

    @staticmethod
    def labels(phrases: Phrases) -> Ints:
        """Return the label by which each phrase chooses its arc."""
        return phrases.category

    @classmethod
    def train(cls, sentences: Sequence[Phrases], config: IshikawaConfig) -> Self:
        """Grow a network for pauses, and choose the best window for it."""
        network, _ = train_network(sentences, lambda _, phrases: _pause_targets(phrases, cls.labels(phrases)), config)
        return cls.with_best_window(network, Phrases.join(sentences))

    @classmethod
    def with_best_window(cls, network: TransitionNetwork, phrases: Phrases) -> Self:
        return cls(network, _best(_WINDOWS, lambda window: cls(network, window).place(phrases), phrases))

    def place(self, phrases: Phrases) -> Bools:
        """Place pauses by the paper's rule: pause at the likeliest of the next N transitions, and start again there."""
        labels, certain = self.labels(phrases).tolist(), phrases.must_pause.tolist()
        pauses = np.zeros(len(labels), bool)
        start = 0
        while start < len(labels):
            ahead = slice(start, start + self.window)
            chances = self._chances_of_first_pause(labels[ahead], certain[ahead])
            chosen = start + chances.index(max(chances))
            pauses[chosen] = True
            start = chosen + 1
        return pauses

    def _chances_of_first_pause(self, labels: list[int], certain: list[bool]) -> list[float]:
        """Return the probability that the next pause follows each of these phrases, up to the first certain pause."""
        node = START
        no_pause_yet = 1.0
        chances: list[float] = []
        for label, is_certain in zip(labels, certain, strict=True):
            if is_certain:
                return [*chances, no_pause_yet]
            arc = self.network.arc[node, ONWARD, label]
            chances.append(no_pause_yet * self.network.value[arc])
            no_pause_yet -= chances[-1]
            node = self.network.destination[arc]
        return chances


class ExtendedNetworkPauser(NetworkPauser):
    """A pauser that goes beyond the paper: its arcs are labelled by how a phrase ends, and not by Table 1."""

    @staticmethod
    def labels(phrases: Phrases) -> Ints:
        return ending_classes(phrases.ending)


@dataclass(frozen=True)
class RegularPauser:
    """A baseline: a pause after every N phrases."""

    every: int

    @staticmethod
    def train(sentences: Sequence[Phrases]) -> "RegularPauser":
        phrases = Phrases.join(sentences)
        return RegularPauser(_best(_WINDOWS, lambda every: RegularPauser(every).place(phrases), phrases))

    def place(self, phrases: Phrases) -> Bools:
        count = _since_certain_pause(np.ones_like(phrases.morae), phrases)
        return phrases.must_pause | (count % self.every == 0)


@dataclass(frozen=True)
class BoostedPauser:
    trees: Boosted  # they predict the log odds of a pause
    threshold: float  # a pause is placed where its probability is above this

    @staticmethod
    def train(sentences: Sequence[Phrases], config: IshikawaConfig) -> "BoostedPauser":
        phrases = Phrases.join(sentences)
        features, free = _junction_features(phrases), ~phrases.must_pause
        trees = Boosted.fit(features[free], phrases.closes[free].astype(float), config, logistic=True)
        chances = sigmoid(trees.predict(features))
        return BoostedPauser(trees, _best(_THRESHOLDS.tolist(), lambda least: ~free | (chances > least), phrases))

    def place(self, phrases: Phrases) -> Bools:
        chances: Floats = sigmoid(self.trees.predict(_junction_features(phrases)))
        return phrases.must_pause | (chances > self.threshold)


def _junction_features(phrases: Phrases) -> Bools:
    """Return (phrases, questions) about the junction after each phrase: its neighbours and the nearest sure pauses."""
    ones = np.ones_like(phrases.morae)
    categories = [phrases.category, phrases.previous_category, phrases.next_category]
    endings = [phrases.ending, np.roll(phrases.ending, -1)]
    in_morae = [
        phrases.morae,
        np.roll(phrases.morae, -1),
        _since_certain_pause(phrases.morae, phrases),
        _until_certain_pause(phrases.morae, phrases),
    ]
    in_phrases = [_since_certain_pause(ones, phrases), _until_certain_pause(ones, phrases)]
    return np.hstack(
        [
            *(one_hot(category, NO_PHRASE + 1) for category in categories),
            *(one_hot(ending, len(ENDINGS) + 1) for ending in endings),
            *(length[:, None] > _MORAE for length in in_morae),
            *(length[:, None] > _PHRASES for length in in_phrases),
        ]
    )


def _since_certain_pause(sizes: Ints, phrases: Phrases) -> Ints:
    """Return the sum of the phrases' sizes from the last certain pause to the end of each phrase."""
    return running_total(sizes, np.roll(phrases.must_pause, 1))


def _until_certain_pause(sizes: Ints, phrases: Phrases) -> Ints:
    """Return the sum of the phrases' sizes from the end of each phrase to the next certain pause."""
    return running_total(sizes[::-1], phrases.must_pause[::-1])[::-1] - sizes


Pauser = NetworkPauser | BoostedPauser
PAUSERS: dict[str, type[Pauser]] = {
    "network": NetworkPauser,
    "extended-network": ExtendedNetworkPauser,
    "boosting": BoostedPauser,
}


def add_pauses(pauser: Pauser, utterance: Utterance) -> Utterance:
    """Add the predicted pauses to an utterance, and keep the pauses that it already has."""
    phrases = Phrases.of(utterance)
    pause_after = pauser.place(phrases._replace(comma=phrases.comma | phrases.closes))
    pause_before = np.roll(pause_after, 1).tolist()
    return utterance.with_phrases(
        phrase._replace(after_pause=pause) for phrase, pause in zip(utterance.phrases, pause_before, strict=True)
    )
