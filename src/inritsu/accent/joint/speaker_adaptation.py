"""Adapting the joint labeller to a speaker, with labels or without.

The accents that the text predicts serve as training targets. They show how late the speaker's F0 comes, and what the
speaker's rises and falls look like. Then the audio shows how often the speaker departs from the text.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from inritsu.accent.acoustic.inputs import Melody, Register, Timing
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint.evidence import AccentEvidence, Mix, acoustic_scores
from inritsu.accent.joint.labeller import FOLDS, TEMPERATURE, Example, JointLabeller, fold
from inritsu.accent.joint.mixing import agreement, fit_deviation, fit_to_labels, is_clearly_better
from inritsu.accent.joint.speaker_features import Norms, Observation, observe
from inritsu.accent.joint.speaker_model import SpeakerModel
from inritsu.accent.joint.text_adaptation import fit_text_adaptation
from inritsu.arrays import Bools, Floats, Ints

DELAYS = np.arange(-4, 13, 2)  # the delays of F0 that are tried, in frames
_DELAY_SPREAD = 2.0  # frames: the deviation of the delay's prior at 0, narrow because morae are not independent
_FEWEST_MORAE = 400  # the fewest morae to learn a speaker's own model from: about a minute of speech
_SAMPLE_MORAE = 2500  # the most morae that a delay is estimated from
_TEACHER_DEVIATION = 0.3  # the most deviation in training: with weak text, the model would confirm its own errors
_HOLD_TO_LABELS = np.array(Mix(text=100, acoustic=200, regression=400, phrase_cost=10))


@dataclass(frozen=True)
class _TrainingSet:
    """Utterances joined end to end, for the speaker model to learn from."""

    evidence: AccentEvidence
    acoustic: Floats  # (morae, states)
    seen: Observation
    fold: Ints  # (morae,)
    allowed: Bools  # (candidates,): allowed by the labels, where there are any

    @staticmethod
    def of(example: Example, evidence: AccentEvidence, labeller: JointLabeller) -> "_TrainingSet":
        speech, label = example
        (acoustic,) = acoustic_scores(speech, labeller.registers[speech.speaker], [labeller.delays[speech.speaker]])
        seen = observe(speech, labeller.norms[speech.speaker])
        allowed = evidence.lattice.agreeing(label.phrases) if label else np.ones(len(evidence.lattice), bool)
        return _TrainingSet(evidence, acoustic, seen, np.full(len(acoustic), fold(speech)), allowed)

    @staticmethod
    def joined(parts: Sequence["_TrainingSet"]) -> "_TrainingSet":
        return _TrainingSet(
            AccentEvidence.joined([part.evidence for part in parts]),
            np.concatenate([part.acoustic for part in parts]),
            Observation(*map(np.concatenate, zip(*(part.seen for part in parts), strict=True))),
            np.concatenate([part.fold for part in parts]),
            np.concatenate([part.allowed for part in parts]),
        )

    def columns(self, labeller: JointLabeller) -> Floats:
        """Return (candidates, scores), with each mora scored by the speaker model that did not learn from it."""
        own = np.zeros(self.acoustic.shape)
        for number, model in enumerate(labeller.models):
            own[self.fold == number] = model.scores(self.seen.rows(self.fold == number))
        return self.evidence.columns(labeller.deviation, self.acoustic, own)

    def scores(self, labeller: JointLabeller) -> Floats:
        return self.columns(labeller) @ np.array(labeller.mix)

    def fit_folds(self, labeller: JointLabeller, with_labels: bool) -> list[SpeakerModel]:
        """Fit a speaker model for each fold, to the labeller's posteriors in all the other folds."""
        scores = self.scores(labeller)
        if with_labels:
            scores = np.where(self.allowed, scores, -np.inf)
        posteriors, _ = self.evidence.lattice.posteriors(scores)
        occupancy = self.evidence.states.occupancy(posteriors)
        starts: Sequence[SpeakerModel | None] = [*labeller.models] or [None] * FOLDS
        return [
            SpeakerModel.fit(self.seen.rows(self.fold != number), occupancy[self.fold != number], start)
            for number, start in enumerate(starts)
        ]


def train(examples: Sequence[Example], config: AccentConfig, pooled: JointLabeller | None = None) -> JointLabeller:
    """Adapt a labeller to the examples' speakers, starting from `pooled`, a labeller of all speakers, if given."""
    evidence = [AccentEvidence.of(speech) for speech, _ in examples]
    by_speaker = defaultdict(list)
    for (speech, _), own in zip(examples, evidence, strict=True):
        by_speaker[speech.speaker].append((speech, own))
    registers = {speaker: _register([speech for speech, _ in own]) for speaker, own in by_speaker.items()}
    labels = [label for _, label in examples if label]
    labeller = replace(
        pooled or JointLabeller.untrained(config),
        norms={speaker: Norms.of([speech for speech, _ in own]) for speaker, own in by_speaker.items()},
        registers=registers,
        delays={speaker: _delay(own, registers[speaker], config) for speaker, own in by_speaker.items()},
        text_adaptation=fit_text_adaptation(labels) if labels else None,
    )
    if sum(one.states.morae for one in evidence) < _FEWEST_MORAE:
        return labeller
    parts = [_TrainingSet.of(example, own, labeller) for example, own in zip(examples, evidence, strict=True)]
    labelled = [part for part, (_, label) in zip(parts, examples, strict=True) if label]
    # A pooled model is a close start.
    iterations = max(config.iterations // 4, 1) if labeller.models else config.iterations
    return _adapted(labeller, parts, labelled, replace(config, iterations=iterations))


def _register(speech: Sequence[Speech]) -> Register:
    return Register.of([Melody.of(one.f0, Timing.of(one.utterance)) for one in speech])


def _delay(utterances: Sequence[tuple[Speech, AccentEvidence]], register: Register, config: AccentConfig) -> int:
    """Return the delay of F0, in frames, at which the acoustic model best predicts the text's accents."""
    sample = utterances[:: 1 + sum(evidence.states.morae for _, evidence in utterances) // _SAMPLE_MORAE]
    whole = AccentEvidence.joined([evidence for _, evidence in sample])
    by_delay = np.concatenate([acoustic_scores(speech, register, DELAYS.tolist()) for speech, _ in sample], axis=1)
    deviation = min(config.deviation, _TEACHER_DEVIATION)
    fits = [agreement(whole.lattice, whole.text, deviation, whole.states.scores(one) / TEMPERATURE) for one in by_delay]
    return int(DELAYS[np.argmax(fits - (DELAYS / _DELAY_SPREAD) ** 2 / 2)])


def _adapted(
    start: JointLabeller, parts: Sequence[_TrainingSet], labelled_parts: Sequence[_TrainingSet], config: AccentConfig
) -> JointLabeller:
    """Self-train the labeller, and then train it on the labels if that clearly gets more of them right.

    Labels need not help: where the text model already suits the speaker, they add mostly distinctions that cannot be
    heard.
    """
    whole = _TrainingSet.joined(parts)
    mix = JointLabeller.untrained(config).mix
    if not start.models:  # the first round learns from the text and the acoustic model
        start = replace(start, mix=Mix(mix.text, mix.acoustic + mix.regression))

    def trained(labeller: JointLabeller, with_labels: bool) -> JointLabeller:
        labeller = replace(labeller, deviation=min(config.deviation, _TEACHER_DEVIATION))
        for _ in range(config.iterations):
            labeller = replace(labeller, models=whole.fit_folds(labeller, with_labels), mix=mix)
        audio = whole.columns(labeller)[:, 1:] @ np.array(mix[1:]) / mix.text
        deviation = fit_deviation(whole.evidence.lattice, whole.evidence.text, audio, config.deviation)
        return replace(labeller, deviation=deviation)

    self_trained = trained(start, with_labels=False)
    if not labelled_parts:
        return self_trained
    labelled = _TrainingSet.joined(labelled_parts)
    taught = _weighed_by_labels(trained(self_trained, with_labels=True), labelled)
    lattice = labelled.evidence.lattice
    helps = is_clearly_better(lattice, labelled.allowed, labelled.scores(taught), labelled.scores(self_trained))
    return taught if helps else self_trained


def _weighed_by_labels(labeller: JointLabeller, data: _TrainingSet) -> JointLabeller:
    columns = data.columns(labeller)
    weights = fit_to_labels(data.evidence.lattice, columns, data.allowed, np.array(labeller.mix), _HOLD_TO_LABELS)
    return replace(labeller, mix=Mix(*weights.tolist()))
