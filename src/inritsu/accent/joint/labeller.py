"""Labelling with the text model, the acoustic model and the speaker's own models, which learn from the other two.

Utterances fall into folds, and each is only ever scored by speaker models that learned from the other folds. So the
audio cannot confirm a guess by having memorised it: it can agree with the text only by what holds across sentences.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path

import numpy as np

from inritsu.accent.acoustic.inputs import Melody, Register, Timing
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint import states
from inritsu.accent.joint.evidence import AccentEvidence, Mix
from inritsu.accent.joint.mixing import fit_deviation, fit_to_labels, fit_to_text, is_clearly_better
from inritsu.accent.joint.speaker_features import Norms, Observation, observe
from inritsu.accent.joint.speaker_model import SpeakerModel, shipped_speaker_model
from inritsu.accent.joint.text_adaptation import fit_text_adaptation
from inritsu.accent.joint.text_features import BITS
from inritsu.accent.lattice import Lattice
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

# Each array is for the speaker's classifier, the speaker's regression and the acoustic model.
_UNADAPTED_WEIGHTS = np.array([0.17, 0.4, 0.75])  # while all three are as shipped
_ADAPTED_WEIGHTS = np.array([0.2, 0.42, 0.2])  # where the weights start from, once the first two are the speaker's own
_HOLD_TO_TEXT = 100.0  # how firmly they keep to that
_DISCOUNTS = np.array([1, 1, 0.5])  # the last learned from the text model's answers, so agreeing with them says less
_ACOUSTIC_MORAE, _OWN_MORAE = 3, 12  # of a voice, with which the last and the first two have half their weight
_HOLD_TO_LABELS = np.array(Mix(text=100, classifier=400, regression=400, phrase_cost=10, acoustic=200, phrasing=100))

Examples = Sequence[tuple[Speech, Utterance | None]]  # a label, where there is one, is on the morae of its speech


@dataclass(frozen=True)
class JointLabeller:
    mix: Mix
    deviation: float
    models: list[SpeakerModel] = field(default_factory=list)  # one for each fold
    norms: dict[str, Norms] = field(default_factory=dict)  # by speaker
    registers: dict[str, Register] = field(default_factory=dict)
    text_adaptation: Floats | None = None  # added to the linear text model's weights, from labels

    @staticmethod
    def untrained(config: AccentConfig) -> "JointLabeller":
        """Only what is shipped, and nothing of any speaker."""
        mix = _tempered(_mix(config, _UNADAPTED_WEIGHTS))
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
            text_adaptation=fit_text_adaptation(labels) if labels else None,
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
        lattice, scores = self.scored(speech)
        return lattice.safest_labelling(scores)

    def scored(self, speech: Speech) -> tuple[Lattice, Floats]:
        speaker = self._recognised(speech)
        norms = self.norms.get(speaker) or Norms.of([speech])
        own = self.models[_fold(speech)].scores(observe(speech, norms))
        evidence = AccentEvidence.of(speech, self.registers.get(speaker), self.text_adaptation)
        scores = evidence.columns(self.deviation, own) @ np.array(_shrunk_for_little_speech(self.mix, norms.morae))
        return evidence.lattice, scores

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
        if self.text_adaptation is not None:
            arrays |= {
                "habit_indices": np.flatnonzero(self.text_adaptation),
                "habit_weights": self.text_adaptation[self.text_adaptation != 0],
            }
        header = {
            "deviation": self.deviation,
            "voices": {speaker: asdict(norms) for speaker, norms in self.norms.items()},
            "registers": {speaker: asdict(register) for speaker, register in self.registers.items()},
        }
        save_model(path, _KIND, _VERSION, header, arrays)

    @staticmethod
    def load(path: Path) -> "JointLabeller":
        """Format 1 was from before the acoustic model, which has no weight in it."""
        header, arrays = load_model(path, _KIND, _VERSION)
        text_adaptation = None
        if "habit_indices" in arrays:
            text_adaptation = np.zeros(1 << BITS, np.float32)
            text_adaptation[arrays["habit_indices"]] = arrays["habit_weights"]
        stored_folds = [part(f"fold{fold}", arrays) for fold in range(_FOLDS)]
        return JointLabeller(
            mix=Mix(*arrays["mix"].tolist()),
            deviation=header["deviation"],
            models=[from_arrays(SpeakerModel, stored) for stored in stored_folds if stored],
            norms={speaker: Norms(**norms) for speaker, norms in header["voices"].items()},
            registers={speaker: Register(**register) for speaker, register in header.get("registers", {}).items()},
            text_adaptation=text_adaptation,
        )


def _register(speech: Sequence[Speech]) -> Register:
    return Register.of([Melody.of(one.f0, Timing.of(one.utterance)) for one in speech])


def _fold(speech: Speech) -> int:
    """By its words, so that takes of one sentence, which share the text model's errors, share a fold."""
    return fold_of("".join(word.surface for word in speech.utterance.words), _FOLDS)


@dataclass(frozen=True)
class _TrainingSet:
    """Utterances end to end, as the speaker's models learn from them."""

    evidence: AccentEvidence
    seen: Observation
    fold: Ints  # (morae,)
    allowed: Bools  # (candidates,): by the labels, where there are any

    @staticmethod
    def of(speech: Speech, label: Utterance | None, labeller: JointLabeller) -> "_TrainingSet":
        evidence = AccentEvidence.of(speech, labeller.registers[speech.speaker])
        seen = observe(speech, labeller.norms[speech.speaker])
        allowed = evidence.lattice.agreeing(label.phrases) if label else np.ones(len(evidence.lattice), bool)
        return _TrainingSet(evidence, seen, np.full(evidence.states.morae, _fold(speech)), allowed)

    @staticmethod
    def joined(parts: Sequence["_TrainingSet"]) -> "_TrainingSet":
        return _TrainingSet(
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
    parts = [_TrainingSet.of(speech, label, start) for speech, label in examples]
    whole = _TrainingSet.joined(parts)
    sample = _TrainingSet.joined(parts[:: 1 + len(whole.fold) // _MIX_MORAE])

    def trained(labeller: JointLabeller, with_labels: bool) -> JointLabeller:
        for _ in range(iterations):
            models = _fit_folds(whole, whole.occupancy(labeller, with_labels), start.models, labeller.models)
            labeller = replace(labeller, models=models, mix=_mix(config, _ADAPTED_WEIGHTS))
        return _weighed_by_text(labeller, sample, config)

    self_trained = trained(start, with_labels=False)
    if not any(label for _, label in examples):
        return self_trained
    labelled = _TrainingSet.joined([one for one, (_, label) in zip(parts, examples, strict=True) if label])
    taught = _weighed_by_labels(trained(self_trained, with_labels=True), labelled)
    lattice = labelled.evidence.lattice
    helps = is_clearly_better(lattice, labelled.allowed, labelled.scores(taught), labelled.scores(self_trained))
    return taught if helps else self_trained


def _fit_folds(
    data: _TrainingSet, occupancy: Floats, priors: Sequence[SpeakerModel], starts: Sequence[SpeakerModel]
) -> list[SpeakerModel]:
    """For each fold, a model that learns from all the others. There is a prior and a start for each, or none."""
    models = []
    for fold in range(_FOLDS):
        others = data.fold != fold
        prior, start = (given[fold] if given else None for given in (priors, starts))
        models.append(SpeakerModel.fit(data.seen.rows(others), occupancy[others], prior, start))
    return models


def _mix(config: AccentConfig, audio_weights: Floats) -> Mix:
    classifier, regression, acoustic = (config.audio_weight * audio_weights).tolist()
    return Mix(config.text_weight, classifier, regression, acoustic=acoustic, phrasing=config.text_weight * _PHRASING)


def _shrunk_for_little_speech(mix: Mix, morae: float) -> Mix:
    """For a voice of which only so many morae have been heard. In one word, a small fall may be an accent or not."""
    of_acoustic = 1 / (1 + _ACOUSTIC_MORAE / morae)
    of_own = 1 / (1 + (_OWN_MORAE / morae) ** 2)
    return mix._replace(
        classifier=of_own * mix.classifier, regression=of_own * mix.regression, acoustic=of_acoustic * mix.acoustic
    )


def _tempered(mix: Mix) -> Mix:
    return Mix(*(weight / _TEMPERATURE for weight in mix))


def _weighed_by_text(labeller: JointLabeller, data: _TrainingSet, config: AccentConfig) -> JointLabeller:
    """With the trust that each audio score earns on this speaker, and the speaker's own rate of unforeseen accents."""
    lattice, scores = data.evidence.lattice, Mix(*data.columns(labeller).T)
    audio = np.column_stack([scores.classifier, scores.regression, scores.acoustic])
    audio_weights = fit_to_text(
        lattice, audio, config.text_weight * np.array(scores.text), _ADAPTED_WEIGHTS, _HOLD_TO_TEXT
    )
    deviation = fit_deviation(lattice, data.evidence.text, _UNDERSTATEMENT * audio @ audio_weights, config.deviation)
    return replace(labeller, mix=_tempered(_mix(config, audio_weights * _DISCOUNTS)), deviation=deviation)


def _weighed_by_labels(labeller: JointLabeller, data: _TrainingSet) -> JointLabeller:
    columns = data.columns(labeller)
    weights = fit_to_labels(data.evidence.lattice, columns, data.allowed, np.array(labeller.mix), _HOLD_TO_LABELS)
    return replace(labeller, mix=Mix(*weights.tolist()))
