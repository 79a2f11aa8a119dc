"""Labelling with the text model, the ear and the speaker's own models, and teaching the last from the other two.

Utterances fall into folds, and each is only ever scored by speaker models that learned from the other folds. So the
audio cannot confirm a guess by having memorised it: it can agree with the text only by what holds across sentences.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import numpy as np

from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.ear.inputs import Melody, Register, Timing
from inritsu.accent.joint import states
from inritsu.accent.joint.acoustic import SpeakerModel, shipped_speaker_model
from inritsu.accent.joint.acoustic_features import Norms, Observation, observe
from inritsu.accent.joint.evidence import AccentEvidence, Mix
from inritsu.accent.joint.habits import fit_habits
from inritsu.accent.joint.mixing import fit_deviation, fit_to_labels, fit_to_text, is_clearly_better
from inritsu.accent.joint.text_features import BITS
from inritsu.arrays import Bools, Floats, Ints
from inritsu.folds import fold_of
from inritsu.storage.models import load_model, nested, part, save_model
from inritsu.storage.records import from_arrays, to_arrays
from inritsu.utterance import Utterance

_KIND, _VERSION = "joint labeller", 2
_FOLDS = 5
_FEWEST_MORAE = 400  # to learn a speaker's own models from: about a minute of speech
_MIX_MORAE = 2500  # the most that the weights are fitted on, without labels
_SAME_VOICE = 0.4  # octaves

_TEMPERATURE = 1.35  # the scores partly repeat each other, so their plain sum is too sure
_UNDERSTATEMENT = 1.4  # of the audio's weights when they are fitted to the text, since the text is not always right
_PHRASING = 0.5  # of --text-weight
_STRANGER = np.array([0.17, 0.4, 0.75])  # the weights of the shipped classifier, regression and ear
_EAR_MORAE, _OWN_MORAE = 3, 12  # of a voice, with which the ear and the other two have half their weight
_LISTENERS = np.array([0.2, 0.42, 0.2])  # where they start from, once the first two are the speaker's own
_HOLD_TO_TEXT = 100.0  # how firmly they keep to that
_DISCOUNTS = np.array([1, 1, 0.5])  # the ear learned from the text model's answers, so agreeing with them says less
_HOLD_TO_LABELS = np.array(Mix(text=100, classifier=400, regression=400, phrase_cost=10, ear=200, phrasing=100))

Examples = Sequence[tuple[Speech, Utterance | None]]  # a label, where there is one, is on the morae of its speech


@dataclass(frozen=True)
class JointLabeller:
    mix: Mix
    deviation: float
    models: list[SpeakerModel] = field(default_factory=list)  # one for each fold
    norms: dict[str, Norms] = field(default_factory=dict)  # by speaker
    registers: dict[str, Register] = field(default_factory=dict)
    habits: Floats | None = None  # added to the linear text model's weights, from labels

    @staticmethod
    def untrained(config: AccentConfig) -> "JointLabeller":
        """Only what is shipped, and nothing of any speaker."""
        mix = _tempered(_mix(config, _STRANGER))
        return JointLabeller(mix, config.deviation, [shipped_speaker_model()] * _FOLDS)

    @staticmethod
    def train(examples: Examples, config: AccentConfig, pooled: "JointLabeller | None" = None) -> "JointLabeller":
        """`pooled` is a labeller of all speakers, to start from."""
        by_speaker = defaultdict(list)
        for speech, _ in examples:
            by_speaker[speech.speaker].append(speech)
        labels = [label for _, label in examples if label]
        labeller = replace(
            pooled or JointLabeller.untrained(config),
            norms={speaker: Norms.of(speech) for speaker, speech in by_speaker.items()},
            registers={speaker: _register(speech) for speaker, speech in by_speaker.items()},
            habits=fit_habits(labels) if labels else None,
        )
        if sum(len(speech.utterance.morae) for speech, _ in examples) < _FEWEST_MORAE:
            return labeller
        iterations = config.iterations
        if pooled and pooled.models:  # it is near already
            iterations = max(iterations // 4, 1)
        return _adapted(labeller, examples, config, iterations)

    @staticmethod
    def from_nothing(examples: Examples, config: AccentConfig) -> "JointLabeller":
        """As `train`, but from the text's answers rather than from the shipped speaker model, which this makes."""
        return JointLabeller.train(examples, config, JointLabeller(Mix(config.text_weight), config.deviation))

    def label(self, speech: Speech) -> Utterance:
        speaker = self._recognised(speech)
        norms = self.norms.get(speaker) or Norms.of([speech])
        own = self.models[_fold(speech)].scores(observe(speech, norms))
        evidence = AccentEvidence.of(speech, self.registers.get(speaker), self.habits)
        scores = evidence.columns(self.deviation, own) @ np.array(_wary(self.mix, norms.morae))
        return evidence.lattice.safest_labelling(scores)

    def _recognised(self, speech: Speech) -> str:
        """A recording from outside the corpus is taken to be of its only speaker, if it lies at that one's pitch."""
        if speech.speaker not in self.norms and len(self.norms) == 1:
            ((speaker, norms),) = self.norms.items()
            if abs(speech.contour[speech.steady].mean() - norms.centre) < _SAME_VOICE:
                return speaker
        return speech.speaker

    def save(self, path: Path) -> None:
        arrays = {"mix": np.array(self.mix)}
        for fold, model in enumerate(self.models):
            arrays |= nested(f"fold{fold}", to_arrays(model))
        if self.habits is not None:
            arrays |= {"habit_indices": np.flatnonzero(self.habits), "habit_weights": self.habits[self.habits != 0]}
        header = {
            "deviation": self.deviation,
            "voices": {speaker: asdict(norms) for speaker, norms in self.norms.items()},
            "registers": {speaker: asdict(register) for speaker, register in self.registers.items()},
        }
        save_model(path, _KIND, _VERSION, header, arrays)

    @staticmethod
    def load(path: Path) -> "JointLabeller":
        """Format 1 was from before the ear, which has no weight in it."""
        header, arrays = load_model(path, _KIND, _VERSION)
        habits = None
        if "habit_indices" in arrays:
            habits = np.zeros(1 << BITS, np.float32)
            habits[arrays["habit_indices"]] = arrays["habit_weights"]
        stored_folds = [part(f"fold{fold}", arrays) for fold in range(_FOLDS)]
        return JointLabeller(
            mix=Mix(*arrays["mix"].tolist()),
            deviation=header["deviation"],
            models=[from_arrays(SpeakerModel, stored) for stored in stored_folds if stored],
            norms={speaker: Norms(**norms) for speaker, norms in header["voices"].items()},
            registers={speaker: Register(**register) for speaker, register in header.get("registers", {}).items()},
            habits=habits,
        )


def _register(speech: Sequence[Speech]) -> Register:
    return Register.of([Melody.of(one.f0, Timing.of(one.utterance)) for one in speech])


def _fold(speech: Speech) -> int:
    """By its words, so that takes of one sentence, which share the text model's errors, share a fold."""
    return fold_of("".join(word.surface for word in speech.utterance.words), _FOLDS)


@dataclass(frozen=True)
class _Lesson:
    """Utterances end to end, as the speaker's models learn from them."""

    evidence: AccentEvidence
    seen: Observation
    fold: Ints  # (morae,)
    allowed: Bools  # (candidates,): by the labels, where there are any

    @staticmethod
    def of(speech: Speech, label: Utterance | None, labeller: JointLabeller) -> "_Lesson":
        evidence = AccentEvidence.of(speech, labeller.registers[speech.speaker])
        seen = observe(speech, labeller.norms[speech.speaker])
        allowed = evidence.lattice.agreeing(label.phrases) if label else np.ones(len(evidence.lattice), bool)
        return _Lesson(evidence, seen, np.full(evidence.states.morae, _fold(speech)), allowed)

    @staticmethod
    def joined(parts: Sequence["_Lesson"]) -> "_Lesson":
        return _Lesson(
            AccentEvidence.joined([part.evidence for part in parts]),
            Observation(*map(np.concatenate, zip(*(part.seen for part in parts), strict=True))),
            np.concatenate([part.fold for part in parts]),
            np.concatenate([part.allowed for part in parts]),
        )

    def columns(self, labeller: JointLabeller) -> Floats:
        """(candidates, scores), each mora being scored by the models that did not learn from it."""
        own = np.zeros((2, len(self.fold), states.COUNT))
        for fold, model in enumerate(labeller.models):
            own[:, self.fold == fold] = model.scores(self.seen.rows(self.fold == fold))
        return self.evidence.columns(labeller.deviation, own)

    def scores(self, labeller: JointLabeller) -> Floats:
        return self.columns(labeller) @ np.array(labeller.mix)

    def occupancy(self, labeller: JointLabeller, with_labels: bool) -> Floats:
        """(morae, states): the probability of each state."""
        scores = self.scores(labeller)
        if with_labels:
            scores = np.where(self.allowed, scores, -np.inf)
        return self.evidence.states.occupancy(self.evidence.lattice.posteriors(scores)[0])


def _adapted(start: JointLabeller, examples: Examples, config: AccentConfig, iterations: int) -> JointLabeller:
    """Self-trained, and then taught by the labels if that clearly gets more of them right.

    It need not: where the text model knows the speaker already, labels add mostly distinctions that cannot be heard.
    """
    lessons = [_Lesson.of(speech, label, start) for speech, label in examples]
    whole = _Lesson.joined(lessons)
    sample = _Lesson.joined(lessons[:: 1 + len(whole.fold) // _MIX_MORAE])

    def trained(labeller: JointLabeller, with_labels: bool) -> JointLabeller:
        for _ in range(iterations):
            models = _fit_folds(whole, whole.occupancy(labeller, with_labels), start.models, labeller.models)
            labeller = replace(labeller, models=models, mix=_mix(config, _LISTENERS))
        return _weighed_by_text(labeller, sample, config)

    alone = trained(start, with_labels=False)
    if not any(label for _, label in examples):
        return alone
    labelled = _Lesson.joined([lesson for lesson, (_, label) in zip(lessons, examples, strict=True) if label])
    taught = _weighed_by_labels(trained(alone, with_labels=True), labelled)
    lattice = labelled.evidence.lattice
    helps = is_clearly_better(lattice, labelled.allowed, labelled.scores(taught), labelled.scores(alone))
    return taught if helps else alone


def _fit_folds(
    lesson: _Lesson, occupancy: Floats, priors: Sequence[SpeakerModel], starts: Sequence[SpeakerModel]
) -> list[SpeakerModel]:
    """For each fold, a model that learns from all the others. There is a prior and a start for each, or none."""
    models = []
    for fold in range(_FOLDS):
        others = lesson.fold != fold
        prior, start = (given[fold] if given else None for given in (priors, starts))
        models.append(SpeakerModel.fit(lesson.seen.rows(others), occupancy[others], prior, start))
    return models


def _mix(config: AccentConfig, listeners: Floats) -> Mix:
    classifier, regression, ear = (config.audio_weight * listeners).tolist()
    return Mix(config.text_weight, classifier, regression, ear=ear, phrasing=config.text_weight * _PHRASING)


def _wary(mix: Mix, morae: float) -> Mix:
    """For a voice of which only so many morae have been heard. In one word, a small fall may be an accent or not."""
    of_ear = 1 / (1 + _EAR_MORAE / morae)
    of_own = 1 / (1 + (_OWN_MORAE / morae) ** 2)
    return mix._replace(classifier=of_own * mix.classifier, regression=of_own * mix.regression, ear=of_ear * mix.ear)


def _tempered(mix: Mix) -> Mix:
    return Mix(*(weight / _TEMPERATURE for weight in mix))


def _weighed_by_text(labeller: JointLabeller, lesson: _Lesson, config: AccentConfig) -> JointLabeller:
    """With the trust that each listener earns on this speaker, and the speaker's own rate of unforeseen accents."""
    lattice, scores = lesson.evidence.lattice, Mix(*lesson.columns(labeller).T)
    audio = np.column_stack([scores.classifier, scores.regression, scores.ear])
    listeners = fit_to_text(lattice, audio, config.text_weight * np.array(scores.text), _LISTENERS, _HOLD_TO_TEXT)
    deviation = fit_deviation(lattice, lesson.evidence.text, _UNDERSTATEMENT * audio @ listeners, config.deviation)
    return replace(labeller, mix=_tempered(_mix(config, listeners * _DISCOUNTS)), deviation=deviation)


def _weighed_by_labels(labeller: JointLabeller, lesson: _Lesson) -> JointLabeller:
    columns = lesson.columns(labeller)
    weights = fit_to_labels(lesson.evidence.lattice, columns, lesson.allowed, np.array(labeller.mix), _HOLD_TO_LABELS)
    return replace(labeller, mix=Mix(*weights.tolist()))
