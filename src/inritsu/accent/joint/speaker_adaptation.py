"""Adapting the joint labeller to one speaker, with labels or without, and only where that clearly helps.

The accents that the text predicts serve as training targets. They show how late the speaker's F0 comes, and what the
speaker's rises and falls look like. The shipped models hear most speakers as well as that, and then nothing is kept,
so that a corpus is labelled as its files would be one at a time.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from inritsu.accent.acoustic.inputs import Melody, Register, Timing
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint import text_model
from inritsu.accent.joint.evidence import (
    TEMPERATURE,
    Mix,
    acoustic_scores,
    acoustic_scores_around,
    as_in_dictionary,
    heard_alone,
)
from inritsu.accent.joint.labeller import Example, JointLabeller
from inritsu.accent.joint.mixing import (
    agreement,
    fit_deviation,
    fit_to_labels,
    hears_clearly_better,
    is_clearly_better,
    likeliest_prior,
)
from inritsu.accent.joint.speaker_features import Norms, Observation, observe
from inritsu.accent.joint.speaker_model import SpeakerModel
from inritsu.accent.joint.states import COUNT, States
from inritsu.accent.joint.text_adaptation import fit_text_adaptation
from inritsu.accent.joint.text_prior import TextPrior
from inritsu.accent.joint.voice import FOLDS, LearnedVoice, fold
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats
from inritsu.utterance import Utterance

DELAYS = np.arange(-4, 13, 2)  # the delays of F0 that are tried, in frames
_DELAY_SPREAD = 2.0  # frames: the deviation of the delay's prior at 0, narrow because morae are not independent
_FEWEST_MORAE = 400  # the fewest morae to learn a speaker's own model from: about a minute of speech
_SAMPLE_MORAE = 2500  # the most morae that a delay is estimated from
_TEACHER = Mix(1 / TEMPERATURE, 0.5 / TEMPERATURE, 0.5 / TEMPERATURE)  # more audio would confirm its own errors
_TEACHER_DEVIATION = 0.1
_ACOUSTIC, _REGRESSION = 0.8, 0.6  # the weights against the text's, for a voice that has its own model
_BONUSES = (0.0, 1.0, 2.0, 3.0)  # that are tried for Open JTalk's phrases, in nats
_HOLD_TO_LABELS = np.array(Mix(text=100, acoustic=200, regression=400, phrase_cost=10))


@dataclass(frozen=True)
class Sample:
    """Some of a speaker's utterances, joined end to end."""

    examples: Sequence[Example]
    lattices: Sequence[Lattice]
    texts: Sequence[Floats]  # the shipped text model's scores

    @staticmethod
    def of(examples: Sequence[Example], texts: Sequence[Floats] | None = None) -> "Sample":
        lattices = [Lattice.of(speech.utterance) for speech, _ in examples]
        return Sample(examples, lattices, texts or [text_model.shipped().scores(lattice) for lattice in lattices])

    def every(self, stride: int) -> "Sample":
        return Sample(self.examples[::stride], self.lattices[::stride], self.texts[::stride])

    @property
    def speech(self) -> list[Speech]:
        return [speech for speech, _ in self.examples]

    @cached_property
    def lattice(self) -> Lattice:
        return Lattice.joined(self.lattices)

    @cached_property
    def states(self) -> States:
        return States.of(self.lattice)

    @cached_property
    def text(self) -> TextPrior:
        return self.text_with_bonus(0)

    def text_with_bonus(self, bonus: float) -> TextPrior:
        pairs = zip(self.lattices, self.texts, strict=True)
        priors = [TextPrior.of(one, text + bonus * as_in_dictionary(one) if bonus else text) for one, text in pairs]
        return TextPrior(*map(np.concatenate, zip(*priors, strict=True)))

    @cached_property
    def labelled(self) -> Bools:
        """Mark the candidates of the utterances that have labels."""
        return np.repeat([label is not None for _, label in self.examples], list(map(len, self.lattices)))

    @cached_property
    def allowed(self) -> Bools:
        """Mark the candidates that the labels allow, which is all of them where there is no label."""
        pairs = zip(self.lattices, self.examples, strict=True)
        return np.concatenate([lattice.agreeing(label.phrases if label else ()) for lattice, (_, label) in pairs])


class SelfTraining:
    """Learning a speaker's own models from a sample, with each fold scored by a model of the other folds."""

    def __init__(self, sample: Sample, config: AccentConfig, one_by_one: bool = False) -> None:
        """Compute the features and acoustic scores of the sample, which every round of training uses.

        With `one_by_one`, each recording is normalised by itself, as it is for the shipped speaker model.
        """
        self.sample, self.config, speech = sample, config, sample.speech
        register = None if one_by_one else Register.of([Melody.of(one.f0, Timing.of(one.utterance)) for one in speech])
        delay, norms = _delay(sample, register) if register else 0, Norms.of(speech)
        weights = config.text_weight, config.audio_weight * _ACOUSTIC, config.audio_weight * _REGRESSION
        self.untrained = LearnedVoice(
            speech[0].speaker, norms, register, delay, [], Mix(*(w / TEMPERATURE for w in weights))
        )
        acoustic = np.concatenate([acoustic_scores_around(one, register, delay) for one in speech])
        self._acoustic = sample.states.scores(acoustic)
        seen = (observe(one, Norms.of([one]) if one_by_one else norms) for one in speech)
        self._seen = Observation(*map(np.concatenate, zip(*seen, strict=True)))
        self._fold = np.repeat(list(map(fold, speech)), [len(one.utterance.morae) for one in speech])

    def columns(self, voice: LearnedVoice, prior: Floats) -> Floats:
        """Return (candidates, scores) in the order of `Mix`. Until the voice has models, the acoustic one stands in."""
        own = np.zeros((len(self._fold), COUNT))
        for number, model in enumerate(voice.models):
            own[self._fold == number] = model.scores(self._seen.rows(self._fold == number))
        regression = self.sample.states.scores(own) if voice.models else self._acoustic
        return np.column_stack([prior, self._acoustic, regression, -np.ones(len(prior))])

    def audio(self, voice: LearnedVoice, mix: Mix | None = None) -> Floats:
        """Return the candidates' scores from the audio alone, in the text model's units."""
        mix = mix or voice.mix
        return self.columns(voice, np.zeros(len(self._acoustic))) @ np.array(mix) / mix.text

    def trained(self, voice: LearnedVoice, allowed: Bools | bool = True) -> LearnedVoice:
        """Fit the model of each fold to the posteriors in all the other folds, again and again."""
        prior = np.where(allowed, self.sample.text.loosened(_TEACHER_DEVIATION), -np.inf)
        for _ in range(self.config.iterations):
            posteriors, _ = self.sample.lattice.posteriors(_TEACHER.text * (prior + self.audio(voice, _TEACHER)))
            occupancy = self.sample.states.occupancy(posteriors)
            starts: Sequence[SpeakerModel | None] = [*voice.models] or [None] * FOLDS
            models = [
                SpeakerModel.fit(self._seen.rows(self._fold != number), occupancy[self._fold != number], start)
                for number, start in enumerate(starts)
            ]
            voice = replace(voice, models=models)
        return voice


def train(examples: Sequence[Example], config: AccentConfig, texts: Sequence[Floats] | None = None) -> JointLabeller:
    """Adapt a labeller to one speaker. `texts` has the shipped text model's scores, if they are at hand."""
    labels = [label for _, label in examples if label]
    labeller = with_habits_of(labels, config)
    if sum(len(speech.utterance.morae) for speech, _ in examples) < _FEWEST_MORAE:
        return labeller
    sample = Sample.of(examples, texts)
    training = SelfTraining(sample, config)
    voice = training.trained(training.untrained)
    alone = np.concatenate([heard_alone(speech, labeller.mix) for speech in sample.speech])
    audio = sample.states.scores(alone) / labeller.mix.text
    if hears_clearly_better(sample.lattice, sample.text, training.audio(voice, _TEACHER), audio):
        labeller, audio = _with_voice(labeller, voice, training), training.audio(voice)
    if labels:
        # Labels need not help: where the shipped models suit the speaker, they add only what cannot be heard.
        prior = sample.text_with_bonus(labeller.dictionary_bonus).loosened(labeller.deviation)
        taught = training.trained(voice, sample.allowed)
        columns = training.columns(taught, prior)
        weights = fit_to_labels(sample.lattice, columns, sample.allowed, np.array(_TEACHER), _HOLD_TO_LABELS)
        if is_clearly_better(sample.lattice, sample.allowed & sample.labelled, columns @ weights, prior + audio):
            labeller = replace(labeller, voice=replace(taught, mix=Mix(*weights.tolist())))
    return labeller


def with_habits_of(labels: Sequence[Utterance], config: AccentConfig) -> JointLabeller:
    """Return the shipped labeller, with the text model adapted to these labels if that helps."""
    return replace(JointLabeller.untrained(config), text_adaptation=fit_text_adaptation(labels) if labels else None)


def _with_voice(labeller: JointLabeller, voice: LearnedVoice, training: SelfTraining) -> JointLabeller:
    """Give the labeller a voice, and the prior under which the audio is likeliest as that voice hears it."""
    sample, audio = training.sample, training.audio(voice, _TEACHER)
    texts = [sample.text_with_bonus(bonus) for bonus in _BONUSES]
    best = likeliest_prior(sample.lattice, [text.loosened(_TEACHER_DEVIATION) for text in texts], audio)
    deviation = fit_deviation(sample.lattice, texts[best], training.audio(voice), labeller.deviation)
    return replace(labeller, voice=voice, dictionary_bonus=_BONUSES[best], deviation=deviation)


def _delay(sample: Sample, register: Register) -> int:
    """Return the delay of F0, in frames, at which the acoustic model best predicts the text's accents."""
    sample = sample.every(1 + sample.states.morae // _SAMPLE_MORAE)
    by_delay = np.concatenate([acoustic_scores(speech, register, DELAYS.tolist()) for speech in sample.speech], axis=1)
    audios = (sample.states.scores(one) / TEMPERATURE for one in by_delay)
    fits = [agreement(sample.lattice, sample.text, _TEACHER_DEVIATION, audio) for audio in audios]
    return int(DELAYS[np.argmax(fits - (DELAYS / _DELAY_SPREAD) ** 2 / 2)])
