"""Training the tone network on recordings whose tones the text is sure of, and on synthetic contours."""

import warnings
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from inritsu.arrays import Floats, Ints
from inritsu.tones import breaks, sandhi
from inritsu.tones.cues import POINTS, Cues
from inritsu.tones.labeller import junctures
from inritsu.tones.network import TONES, ToneNetwork, inputs
from inritsu_lab.mandarin.contours import synthetic
from inritsu_lab.mandarin.recordings import WORDS_SPEAKER, Aligned

_SURE = 0.8  # the least probability, by the text, of a tone that is learned from
_HIDDEN = (64, 32)
_MEMBERS, _EPOCHS = 4, 12
_SENTENCE_COPIES, _WORD_COPIES, _SYNTHETIC_COPIES = 8, 2, 16


def tones_by_text(one: Aligned) -> Ints:
    """Return each syllable's tone as the text and the pauses give it, or 0 where they leave it in doubt."""
    found = breaks.shipped().breaks(junctures(one.utterance, one.cues), {})
    silence = np.zeros((len(one.utterance.morae), TONES))
    posteriors = sandhi.tone_posteriors(sandhi.syllables(one.utterance), found.probabilities, silence)
    return np.where(posteriors.max(axis=1) > _SURE, posteriors.argmax(axis=1), 0)


def _varied(cues: Cues, random: np.random.Generator) -> Cues:
    """Return the cues as another take might have them: in another range, register and tempo, and aligned otherwise."""
    count, places = len(cues.seconds), np.arange(POINTS)
    moved = np.array([np.interp(places + random.normal(0, 0.5), places, row) for row in cues.pitch])
    return replace(
        cues,
        pitch=random.lognormal(0, 0.2) * moved + random.normal(0, 0.2) + random.normal(0, 0.15, (count, 1)),
        loudness=cues.loudness + random.normal(0, 0.3, cues.loudness.shape),
        seconds=cues.seconds * random.lognormal(0, 0.2),
        lengthening=cues.lengthening + random.normal(0, 0.1, count),
    )


def _examples(labelled: Sequence[tuple[Aligned, Ints]], random: np.random.Generator) -> tuple[Floats, Ints]:
    found = []
    for one, tones in labelled:
        cues, is_words = one.cues, one.speaker == WORDS_SPEAKER
        found += [(_varied(cues, random), tones) for _ in range(_WORD_COPIES if is_words else _SENTENCE_COPIES)]
        found += [synthetic(one, random) for _ in range(0 if is_words else _SYNTHETIC_COPIES)]
    features, tones = np.vstack([inputs(cues) for cues, _ in found]), np.concatenate([tones for _, tones in found])
    return features[tones > 0].astype(np.float32), tones[tones > 0]


def train(recordings: Sequence[Aligned]) -> ToneNetwork:
    labelled, members = [(one, tones_by_text(one)) for one in recordings], []
    for seed in range(_MEMBERS):
        features, tones = _examples(labelled, np.random.default_rng(seed))
        perceptron = MLPClassifier(_HIDDEN, alpha=0.05, batch_size=256, max_iter=_EPOCHS, random_state=seed)
        with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):  # it is stopped early on purpose
            perceptron.fit(features, tones)
        members.append(list(zip(perceptron.coefs_, perceptron.intercepts_, strict=True)))
    return ToneNetwork(members, np.log(np.bincount(tones)[1:] / len(tones)))
