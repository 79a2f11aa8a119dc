"""Section 3.4: where to pause. A comma always brings a pause; the models place those that the text does not show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from inritsu.arrays import Bools, Floats, Ints
from inritsu.prosody.boosting import Boosted
from inritsu.prosody.ishikawa.categories import ENDINGS, NAMES
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.growth import ArcTargets, train_network
from inritsu.prosody.ishikawa.network import TransitionNetwork
from inritsu.prosody.ishikawa.phrases import Phrases, running_total
from inritsu.prosody.scoring import detections, f_measure
from inritsu.prosody.speech import one_hot
from inritsu.utterance import Utterance

_WINDOWS = range(16, 0, -1)  # the values of N to try. Of equally good ones, the first adds the fewest pauses
_THRESHOLDS = np.linspace(1, 0.1, 19)
_MORAE = np.array([2, 3, 4, 5, 6, 8, 10, 13, 16, 20, 25, 30, 40])  # the lengths that the trees may ask about


def _examples(phrases: Phrases) -> ArcTargets:
    """Every phrase takes the arc that goes onward, and counts there as a pause or as none."""
    target = np.where(phrases.must_pause, np.nan, phrases.closes)
    return ArcTargets(phrases.category, phrases.position, np.zeros(len(target), bool), target)


def with_probabilities(network: TransitionNetwork, phrases: Phrases, smoothing: float) -> TransitionNetwork:
    """Figure 8: the same network, with each onward arc giving the probability of a pause in its place."""
    examples = _examples(phrases)
    overall = np.nansum(examples.target) / max(np.isfinite(examples.target).sum(), 1)
    network = replace(network, prior=np.full(len(network.prior), overall))
    return network.retrained(examples.arcs(network), examples.target, smoothing)


def _best(settings: Sequence[float], place: Callable[[float], Bools], phrases: Phrases) -> float:
    inside = ~phrases.final
    return max(
        settings, key=lambda setting: float(f_measure(detections(phrases.closes[inside], place(setting)[inside])))
    )


@dataclass(frozen=True)
class NetworkPauser:
    network: TransitionNetwork
    window: int  # the paper's N

    @staticmethod
    def train(
        sentences: Sequence[Phrases], config: IshikawaConfig, shape: TransitionNetwork | None = None
    ) -> "NetworkPauser":
        """The paper counts pauses on the network that was grown for F0, `shape`. Without one it is grown for pauses."""
        phrases = Phrases.join(sentences)
        if shape is None:
            network, _ = train_network(sentences, lambda _, these: _examples(these), config)
        else:
            network = with_probabilities(shape, phrases, config.smoothing)
        window = _best(_WINDOWS, lambda window: NetworkPauser(network, int(window)).place(phrases), phrases)
        return NetworkPauser(network, int(window))

    def place(self, phrases: Phrases) -> Bools:
        """Whether a pause follows each phrase: at the likeliest of the next N transitions, and so on from there.

        A transition's probability is that of reaching it with no pause, times that of a pause there, which is 1 at a
        comma and at the end of the sentence.
        """
        onward, target, value = (a.tolist() for a in (self.network.arc[:, 0], self.network.target, self.network.value))
        category, certain = phrases.category.tolist(), phrases.must_pause.tolist()
        pauses, start = np.zeros(len(category), bool), 0
        while start < len(category):
            node, reached, chances = 0, 1.0, []
            for i in range(start, start + self.window):
                arc = onward[node][category[i]]
                chances.append(reached * (1.0 if certain[i] else value[arc]))
                node, reached = target[arc], reached - chances[-1]
                if certain[i]:
                    break
            start += 1 + chances.index(max(chances))
            pauses[start - 1] = True
        return pauses


def regular_pauser(sentences: Sequence[Phrases]) -> Callable[[Phrases], Bools]:
    """A baseline: a pause after every N phrases, for the best N."""

    def place(phrases: Phrases, every: float) -> Bools:
        count = running_total(np.ones_like(phrases.morae), np.roll(phrases.must_pause, 1))
        return phrases.must_pause | (count % every == 0)

    training = Phrases.join(sentences)
    return partial(place, every=_best(_WINDOWS, partial(place, training), training))


def _features(phrases: Phrases) -> Bools:
    """The categories, endings and lengths around a junction, and its distances to the certain pauses."""

    def since_and_until(values: Ints) -> list[Ints]:
        since = running_total(values, np.roll(phrases.must_pause, 1))
        return [since, running_total(values[::-1], phrases.must_pause[::-1])[::-1] - values]

    morae = [phrases.morae, np.roll(phrases.morae, -1), *since_and_until(phrases.morae)]
    return np.hstack(
        [
            one_hot(np.column_stack([phrases.category, *phrases.neighbours]), [len(NAMES) + 1] * 3),
            one_hot(np.column_stack([phrases.ending, np.roll(phrases.ending, -1)]), [len(ENDINGS) + 1] * 2),
            *(length[:, None] > _MORAE for length in morae),
            *(count[:, None] > np.arange(1, 5) for count in since_and_until(np.ones_like(phrases.morae))),
        ]
    )


@dataclass(frozen=True)
class BoostedPauser:
    trees: Boosted
    threshold: float

    @staticmethod
    def train(sentences: Sequence[Phrases], config: IshikawaConfig) -> "BoostedPauser":
        phrases = Phrases.join(sentences)
        features, free = _features(phrases), ~phrases.must_pause
        trees = Boosted.fit(features[free], phrases.closes[free] * 1.0, config, logistic=True)
        chances = _sigmoid(trees.predict(features))
        return BoostedPauser(trees, _best(_THRESHOLDS.tolist(), lambda least: ~free | (chances > least), phrases))

    def place(self, phrases: Phrases) -> Bools:
        return phrases.must_pause | (_sigmoid(self.trees.predict(_features(phrases))) > self.threshold)


def _sigmoid(odds: Floats) -> Floats:
    return 1 / (1 + np.exp(-odds))


Pauser = NetworkPauser | BoostedPauser
PAUSERS: dict[str, type[Pauser]] = {"network": NetworkPauser, "boosting": BoostedPauser}


def add_pauses(pauser: Pauser, utterance: Utterance) -> Utterance:
    """The pauses that the utterance already has stay."""
    phrases = Phrases.of(utterance)
    opens = np.roll(pauser.place(phrases._replace(comma=phrases.comma | phrases.closes)), 1)
    return utterance.with_phrases(
        phrase._replace(after_pause=bool(pause)) for phrase, pause in zip(utterance.phrases, opens, strict=True)
    )
