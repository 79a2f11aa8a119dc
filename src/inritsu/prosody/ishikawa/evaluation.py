"""Section 3: compare the network with its baselines, each trained on some sentences and scored on others."""

from collections.abc import Callable, Sequence

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.prosody.ishikawa.components import (
    BoostedModel,
    EqualInputsLinearModel,
    ExtendedNetworkModel,
    LinearModel,
    NetworkModel,
    UncorrectedNetworkModel,
)
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.local import LocalModel
from inritsu.prosody.ishikawa.model import measure
from inritsu.prosody.ishikawa.network import TransitionNetwork
from inritsu.prosody.ishikawa.pauses import (
    BoostedPauser,
    ExtendedNetworkPauser,
    NetworkPauser,
    RegularPauser,
    with_probabilities,
)
from inritsu.prosody.ishikawa.phrases import Phrases
from inritsu.prosody.ishikawa.timing import DurationModel
from inritsu.prosody.scoring import Scores, detections, moments, new_scores
from inritsu.prosody.speech import Prosody, lengths, on_timing_of, spoken


def compare_components(
    shape: LocalModel, config: IshikawaConfig, training: Sequence[Prosody], test: Sequence[Prosody]
) -> Scores:
    """Score the accent components, and their contours at the natural durations. Phrases and pauses are given."""
    seen, unseen = measure(shape, training), measure(shape, test)
    all_seen = Phrases.join(seen)
    systems: dict[str, Callable[[Phrases], Floats]] = {
        "mean": lambda phrases: np.full(len(phrases.morae), np.nanmean(all_seen.component)),
        "network": UncorrectedNetworkModel.train(seen, config).predict,
        "network, length corrected": NetworkModel.train(seen, config).predict,
        "linear, on the network's inputs": EqualInputsLinearModel.train(seen, config).predict,
        "extended network": ExtendedNetworkModel.train(seen, config).predict,
        "linear": LinearModel.train(seen, config).predict,
        "boosting": BoostedModel.train(seen, config).predict,
        "components as spoken": lambda phrases: phrases.component,
    }
    scores = new_scores()
    for name, predict in systems.items():
        scores[name]["closed"].append(moments(all_seen.component, predict(all_seen)))
        for speech, phrases in zip(test, unseen, strict=True):
            components = predict(phrases)
            contour = Prosody(speech.utterance, shape.contour(speech.utterance, components))
            scores[name]["component"].append(moments(phrases.component, components))
            scores[name]["pitch"].append(moments(speech.pitch, on_timing_of(speech, contour)))
    return scores


def compare_durations(config: IshikawaConfig, training: Sequence[Prosody], test: Sequence[Prosody]) -> Scores:
    timing = DurationModel.train([speech.utterance for speech in training], config)
    scores = new_scores()
    for utterance, _ in test:
        phones = spoken(utterance)
        natural = lengths(phones)
        scores["each phone's mean"]["duration"].append(moments(natural, timing.usual.seconds(phones)))
        scores["boosting"]["duration"].append(moments(natural, lengths(spoken(timing(utterance)))))
    return scores


def compare_pauses(
    config: IshikawaConfig,
    training: Sequence[Phrases],
    test: Sequence[Phrases],
    grown_for_f0: TransitionNetwork | None = None,
) -> Scores:
    """Score each way of placing pauses.

    The paper counts pauses on the network that it grew for F0. If `grown_for_f0` is None, one is grown on `training`.
    """
    grown_for_f0 = grown_for_f0 or NetworkModel.train(training, config).network
    all_training = Phrases.join(training)
    counted = with_probabilities(grown_for_f0, all_training, config.smoothing)
    systems: dict[str, Callable[[Phrases], Bools]] = {
        "punctuation alone": lambda phrases: phrases.must_pause,
        "everywhere": RegularPauser(every=1).place,
        "every N phrases": RegularPauser.train(training).place,
        "network grown for F0": NetworkPauser.with_best_window(counted, all_training).place,
        "network grown for pauses": NetworkPauser.train(training, config).place,
        "extended network": ExtendedNetworkPauser.train(training, config).place,
        "boosting, without endings": BoostedPauser.train([one.without_endings() for one in training], config).place,
        "boosting": BoostedPauser.train(training, config).place,
    }
    return {name: {"pause": _detections(place, test)} for name, place in systems.items()}


def compare_windows(
    config: IshikawaConfig, training: Sequence[Phrases], test: Sequence[Phrases], grown_for_f0: TransitionNetwork
) -> Scores:
    """Score the paper's rule for pauses with each window N, as in Figures 9 and 10."""
    network = with_probabilities(grown_for_f0, Phrases.join(training), config.smoothing)
    scores = new_scores()
    for name, sentences in (("training", training), ("test", test)):
        for window in range(2, 7):
            scores[f"{name}, N = {window}"]["pause"] = _detections(NetworkPauser(network, window).place, sentences)
    return scores


def _detections(place: Callable[[Phrases], Bools], sentences: Sequence[Phrases]) -> list[Floats]:
    """Return each sentence's counts of real and predicted pauses. The end of the sentence does not count."""
    return [detections(phrases.closes[:-1], place(phrases)[:-1]) for phrases in sentences]
