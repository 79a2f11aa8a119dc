"""Section 3: the network beside its baselines, each trained on some sentences and scored on others."""

from collections.abc import Callable, Sequence

import numpy as np

from inritsu.arrays import Bools, Floats
from inritsu.prosody.ishikawa.components import BoostedModel, LinearModel, NetworkModel
from inritsu.prosody.ishikawa.config import IshikawaConfig
from inritsu.prosody.ishikawa.local import LocalModel
from inritsu.prosody.ishikawa.model import measure
from inritsu.prosody.ishikawa.network import TransitionNetwork
from inritsu.prosody.ishikawa.pauses import BoostedPauser, NetworkPauser, regular_pauser, with_probabilities
from inritsu.prosody.ishikawa.phrases import Phrases
from inritsu.prosody.ishikawa.timing import Timing
from inritsu.prosody.scoring import Scores, detections, moments, new_scores
from inritsu.prosody.speech import Prosody, lengths, on_timing_of, spoken


def compare_components(
    shape: LocalModel, config: IshikawaConfig, training: Sequence[Prosody], test: Sequence[Prosody]
) -> Scores:
    """Accent components, and the contours that they give at the natural durations. Phrases and pauses are given."""
    seen = measure(shape, training)
    whole = Phrases.join(seen)
    systems: dict[str, Callable[[Phrases], Floats]] = {
        "mean": lambda phrases: np.full(len(phrases.morae), np.nanmean(whole.component)),
        "network": NetworkModel.train(seen, config, correct_length=False).predict,
        "network, length corrected": NetworkModel.train(seen, config).predict,
        "linear": LinearModel.train(seen, config).predict,
        "boosting": BoostedModel.train(seen, config).predict,
        "components as spoken": lambda phrases: phrases.component,
    }
    scores, unseen = new_scores(), measure(shape, test)
    for name, predict in systems.items():
        scores[name]["closed"].append(moments(whole.component, predict(whole)))
        for speech, phrases in zip(test, unseen, strict=True):
            components = predict(phrases)
            contour = Prosody(speech.utterance, shape.contour(speech.utterance, components))
            scores[name]["component"].append(moments(phrases.component, components))
            scores[name]["pitch"].append(moments(speech.pitch, on_timing_of(speech, contour)))
    return scores


def compare_durations(config: IshikawaConfig, training: Sequence[Prosody], test: Sequence[Prosody]) -> Scores:
    timing, scores = Timing.train([speech.utterance for speech in training], config), new_scores()
    for utterance, _ in test:
        phones = spoken(utterance)
        scores["each phone's mean"]["duration"].append(moments(lengths(phones), timing.usual.seconds(phones)))
        scores["boosting"]["duration"].append(moments(lengths(phones), lengths(spoken(timing(utterance)))))
    return scores


def compare_pauses(
    config: IshikawaConfig, training: Sequence[Phrases], test: Sequence[Phrases], shape: TransitionNetwork | None = None
) -> Scores:
    """`shape` is a network that was grown for F0. Without one, it is grown on the training sentences."""
    if shape is None:
        shape = NetworkModel.train(training, config).network
    systems: dict[str, Callable[[Phrases], Bools]] = {
        "punctuation alone": lambda phrases: phrases.must_pause,
        "every N phrases": regular_pauser(training),
        "network grown for F0": NetworkPauser.train(training, config, shape).place,
        "network grown for pauses": NetworkPauser.train(training, config).place,
        "boosting, without endings": BoostedPauser.train([one.without_endings() for one in training], config).place,
        "boosting": BoostedPauser.train(training, config).place,
    }
    scores = new_scores()
    for name, place in systems.items():
        scores[name]["pause"] = _detections(place, test)
    return scores


def compare_windows(
    config: IshikawaConfig, training: Sequence[Phrases], test: Sequence[Phrases], shape: TransitionNetwork
) -> Scores:
    """Figures 9 and 10: the paper's rule for each N."""
    network, scores = with_probabilities(shape, Phrases.join(training), config.smoothing), new_scores()
    for name, sentences in (("training", training), ("test", test)):
        for window in range(2, 7):
            scores[f"{name}, N = {window}"]["pause"] = _detections(NetworkPauser(network, window).place, sentences)
    return scores


def _detections(place: Callable[[Phrases], Bools], sentences: Sequence[Phrases]) -> list[Floats]:
    """The end of a sentence is no junction, and does not count."""
    return [detections(phrases.closes[:-1], place(phrases)[:-1]) for phrases in sentences]
