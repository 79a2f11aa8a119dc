"""Teaching the acoustic model from the text model and any labels, and labelling with both.

Utterances fall into folds, and each is only ever scored by an acoustic model that learned from the other folds. So the
audio cannot confirm a guess by having memorised it: it can agree with the text only by what holds across sentences.
"""

import zlib
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.ear.inputs import Melody, Register, Timing, ear_inputs
from inritsu.accent.ear.network import shipped_ear
from inritsu.accent.joint import text_model
from inritsu.accent.joint.acoustic import AcousticModel
from inritsu.accent.joint.acoustic_features import Observation, Voice, observe
from inritsu.accent.joint.habits import fit_habits, with_habits
from inritsu.accent.joint.mixing import fit_to_labels, fit_to_text, loosened
from inritsu.accent.joint.states import States
from inritsu.accent.joint.text_features import BITS
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Bools, Floats
from inritsu.storage.models import Arrays, load_model, nested, part, save_model
from inritsu.utterance import Utterance

_KIND, _VERSION = "joint labeller", 1
_FOLDS = 5
_ACOUSTIC_MIX = np.array([0.22, 0.42])  # where the weights of the two acoustic scores start
_HOLD_TO_TEXT, _VIEWS = 100.0, 200  # how firmly they keep to that, and the most utterances that they are fitted on
_HOLD_TO_LABELS = np.array([100.0, 400.0, 400.0, 10.0])


@dataclass(frozen=True)
class _Item:
    """All that stays the same about an utterance while the models change."""

    lattice: Lattice
    states: States
    text: Floats
    seen: Observation
    fold: int
    right: Bools | None

    @staticmethod
    def of(speech: Speech, voice: Voice, deviation: float, label: Utterance | None, habits: Floats | None) -> "_Item":
        lattice = Lattice.of(speech.utterance)
        states = States.of(lattice)
        text = loosened(lattice, with_habits(lattice, text_model.shipped().scores(lattice, states), habits), deviation)
        # By its words, so that takes of one sentence, which share the text model's errors, share a fold.
        fold = zlib.crc32("".join(word.surface for word in speech.utterance.words).encode()) % _FOLDS
        right = lattice.agreeing(label.phrases) if label else None
        return _Item(lattice, states, text, observe(speech, voice), fold, right)

    def columns(self, models: Sequence[AcousticModel]) -> Floats:
        """By candidate: the text score, the acoustic scores, and the cost of a phrase, which only labels can set."""
        acoustic = [self.states.scores(by_state) for by_state in models[self.fold].scores(self.seen)]
        return np.column_stack([self.text, *acoustic, np.full(len(self.text), -1.0)])

    def occupancy(self, scores: Floats) -> Floats:
        allowed = scores if self.right is None else np.where(self.right, scores, -np.inf)
        return self.states.occupancy(self.lattice.posteriors(allowed)[0])


@dataclass(frozen=True)
class JointLabeller:
    voices: dict[str, Voice]
    models: list[AcousticModel]  # one for each fold
    deviation: float
    mix: Floats  # the weights of `_Item.columns`
    habits: Floats | None  # added to the linear text model's weights, from labels
    ear_weight: float = 0.0

    @staticmethod
    def untrained() -> "JointLabeller":
        return JointLabeller({}, [], 0.1, np.array([0.85]), None, 0.9)

    @staticmethod
    def train(
        speech: Sequence[tuple[Speech, Utterance | None]], config: AccentConfig, prior: "JointLabeller | None" = None
    ) -> "JointLabeller":
        """Labels, where there are any, must be on the morae of their speech. `prior` is a model of all speakers."""
        speakers = sorted({one.speaker for one, _ in speech})
        voices = {name: Voice.of([one for one, _ in speech if one.speaker == name]) for name in speakers}
        items = [_Item.of(one, voices[one.speaker], config.deviation, label, None) for one, label in speech]
        mix = np.array([config.text_weight, *(config.audio_weight * _ACOUSTIC_MIX), 0.0])
        scores = [item.text if prior is None else item.columns(prior.models) @ prior.mix for item in items]
        for _ in range(config.iterations):
            models = _fit_folds(items, scores, prior)
            columns = [item.columns(models) for item in items]
            scores = [x @ mix for x in columns]
        views = [(item.lattice, x[:, 1:3], mix[0] * item.text) for item, x in zip(items, columns, strict=True)]
        mix[1:3] = config.audio_weight * fit_to_text(views[:_VIEWS], _ACOUSTIC_MIX, _HOLD_TO_TEXT)
        labelled = [(i.lattice, x, i.right) for i, x in zip(items, columns, strict=True) if i.right is not None]
        if not labelled:
            return JointLabeller(voices, models, config.deviation, mix, None)
        mix = fit_to_labels(labelled, mix, _HOLD_TO_LABELS)
        return JointLabeller(voices, models, config.deviation, mix, fit_habits([label for _, label in speech if label]))

    def label(self, speech: Speech) -> Utterance:
        voice = self.voices.get(speech.speaker) or Voice.of([speech])
        item = _Item.of(speech, voice, self.deviation, None, self.habits)
        if self.ear_weight:
            timing = Timing.of(speech.utterance)
            melody = Melody.of(speech.f0, timing)
            heard = shipped_ear().hear(ear_inputs(timing, melody, Register.of([melody]))).scores
            return item.lattice.labelling(self.mix[0] * item.text + self.ear_weight * item.states.scores(heard))
        return item.lattice.labelling(item.columns(self.models) @ self.mix)

    def save(self, path: Path) -> None:
        arrays: Arrays = {"mix": self.mix}
        for f, model in enumerate(self.models):
            arrays |= nested(f"fold{f}", asdict(model))
        if self.habits is not None:
            arrays |= {"habit_indices": np.flatnonzero(self.habits), "habit_weights": self.habits[self.habits != 0]}
        header = {"voices": {name: asdict(voice) for name, voice in self.voices.items()}, "deviation": self.deviation}
        save_model(path, _KIND, _VERSION, header, arrays)

    @staticmethod
    def load(path: Path) -> "JointLabeller":
        header, arrays = load_model(path, _KIND, _VERSION)
        habits = None
        if "habit_indices" in arrays:
            habits = np.zeros(1 << BITS, np.float32)
            habits[arrays["habit_indices"]] = arrays["habit_weights"]
        models = [AcousticModel(**part(f"fold{f}", arrays)) for f in range(_FOLDS)]
        voices = {name: Voice(**voice) for name, voice in header["voices"].items()}
        return JointLabeller(voices, models, header["deviation"], arrays["mix"], habits)


def _fit_folds(items: Sequence[_Item], scores: Sequence[Floats], prior: JointLabeller | None) -> list[AcousticModel]:
    """For each fold, an acoustic model that learns from the posteriors of all the others under these scores."""
    seen = Observation(*map(np.concatenate, zip(*(item.seen for item in items), strict=True)))
    occupancy = np.concatenate([item.occupancy(score) for item, score in zip(items, scores, strict=True)])
    fold = np.concatenate([np.full(item.states.morae, item.fold) for item in items])
    return [
        AcousticModel.fit(
            Observation(*(x[fold != f] for x in seen)), occupancy[fold != f], prior.models[f] if prior else None
        )
        for f in range(_FOLDS)
    ]
