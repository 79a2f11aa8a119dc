"""Labelling with the text model, the acoustic model, and what `speaker_adaptation` has learned of the speaker.

Utterances fall into folds, and each is scored only by a speaker model that learned from the other folds. So a speaker
model cannot confirm a guess by having memorised it, and can agree with the text only by what holds across sentences.
"""

from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np

from inritsu.accent.acoustic.inputs import Register
from inritsu.accent.config import AccentConfig
from inritsu.accent.contour import Speech
from inritsu.accent.joint.evidence import AccentEvidence, Mix, acoustic_scores
from inritsu.accent.joint.speaker_features import Norms, observe
from inritsu.accent.joint.speaker_model import SpeakerModel, shipped_speaker_model
from inritsu.accent.joint.text_features import BITS
from inritsu.accent.joint.vocabulary import ScoredLattice, Vocabulary
from inritsu.accent.lattice import Lattice
from inritsu.arrays import Floats
from inritsu.folds import fold_of
from inritsu.storage.models import load_model, nested, part, save_model
from inritsu.storage.records import to_arrays
from inritsu.utterance import Utterance

_KIND, _VERSION = "joint labeller", 3
FOLDS = 5
TEMPERATURE = 1.5  # the scores partly repeat each other, so their plain sum is too sure
_SAME_VOICE = 0.4  # octaves from a speaker's mean pitch, within which a recording is taken to be that speaker's
_HALF_WEIGHT_MORAE = 12  # with this many morae of a voice, the speaker model has half its weight

Example = tuple[Speech, Utterance | None]  # speech and its label, if any, which must have the same morae


@dataclass(frozen=True)
class JointLabeller:
    mix: Mix
    deviation: float
    models: list[SpeakerModel] = field(default_factory=list)  # one for each fold; if empty, the shipped model is used
    norms: dict[str, Norms] = field(default_factory=dict)  # by speaker, as are the next two
    registers: dict[str, Register] = field(default_factory=dict)
    delays: dict[str, int] = field(default_factory=dict)  # frames by which F0 lags what the acoustic model expects
    text_adaptation: Floats | None = None  # added to the linear text model's weights, from labels
    vocabulary: Vocabulary = field(default_factory=Vocabulary)

    @staticmethod
    def untrained(config: AccentConfig) -> "JointLabeller":
        """Return a labeller that has only the shipped models, and is adapted to no speaker."""
        weights = config.text_weight, config.audio_weight / 2, config.audio_weight / 2
        return JointLabeller(Mix(*(weight / TEMPERATURE for weight in weights)), config.deviation)

    def label(self, speech: Speech) -> Utterance:
        lattice, scores = self.scored(speech)
        return lattice.safest_labelling(scores)

    def scored(self, speech: Speech) -> tuple[Lattice, Floats]:
        alone = self.unpooled(speech)
        return alone.lattice, self.mix.text * (alone.scores + self.vocabulary.scores(alone, self.deviation))

    def unpooled(self, speech: Speech, label: Utterance | None = None) -> ScoredLattice:
        """Score the candidates in the text model's units, without the evidence of the speaker's vocabulary.

        A `label` rules out the candidates that contradict it.
        """
        speaker = self._recognised(speech)
        norms = self.norms.get(speaker) or Norms.of([speech])
        (acoustic,) = acoustic_scores(speech, self.registers.get(speaker), [self.delays.get(speaker, 0)])
        model = self.models[fold(speech)] if self.models else shipped_speaker_model()
        evidence = AccentEvidence.of(speech, self.text_adaptation)
        columns = evidence.columns(self.deviation, acoustic, model.scores(observe(speech, norms)))
        scores = columns @ np.array(_for_little_speech(self.mix, norms.morae)) / self.mix.text
        if label:
            scores = np.where(evidence.lattice.agreeing(label.phrases), scores, -np.inf)
        return ScoredLattice(evidence.lattice, columns[:, 0], scores)

    def _recognised(self, speech: Speech) -> str:
        """Return the recording's speaker, taking an unknown one for the corpus's only speaker if the pitch matches."""
        if speech.speaker not in self.norms and len(self.norms) == 1:
            ((speaker, norms),) = self.norms.items()
            if abs(speech.contour[speech.steady].mean() - norms.centre) < _SAME_VOICE:
                return speaker
        return speech.speaker

    def save(self, path: Path) -> None:
        arrays = {"mix": np.array(self.mix)} | nested("words", self.vocabulary.to_arrays())
        for number, model in enumerate(self.models):
            arrays |= nested(f"fold{number}", to_arrays(model))
        if self.text_adaptation is not None:
            arrays |= {
                "habit_indices": np.flatnonzero(self.text_adaptation),
                "habit_weights": self.text_adaptation[self.text_adaptation != 0],
            }
        header = {
            "deviation": self.deviation,
            "voices": {speaker: asdict(norms) for speaker, norms in self.norms.items()},
            "registers": {speaker: asdict(register) for speaker, register in self.registers.items()},
            "delays": self.delays,
        }
        save_model(path, _KIND, _VERSION, header, arrays)

    @staticmethod
    def load(path: Path) -> "JointLabeller":
        header, arrays = load_model(path, _KIND, _VERSION)
        text_adaptation = None
        if "habit_indices" in arrays:
            text_adaptation = np.zeros(1 << BITS, np.float32)
            text_adaptation[arrays["habit_indices"]] = arrays["habit_weights"]
        folds = [part(f"fold{number}", arrays) for number in range(FOLDS)]
        words = part("words", arrays)
        return JointLabeller(
            mix=(Mix if header["version"] >= 3 else _earlier_mix)(*arrays["mix"].tolist()),
            deviation=header["deviation"],
            models=[SpeakerModel(stored["regression"], stored["log_variance"]) for stored in folds if stored],
            norms={
                speaker: Norms(norms["centre"], norms["spread"], norms.get("morae", np.inf))
                for speaker, norms in header["voices"].items()
            },
            registers={speaker: Register(**register) for speaker, register in header.get("registers", {}).items()},
            delays=header.get("delays", {}),
            text_adaptation=text_adaptation,
            vocabulary=Vocabulary.from_arrays(words) if words else Vocabulary(),
        )


def _for_little_speech(mix: Mix, morae: float) -> Mix:
    """Move weight from the speaker model to the acoustic model when few morae of the voice were heard.

    One word does not show the range of a voice, and only the acoustic model has learned to do without the range.
    """
    kept = mix.regression / (1 + (_HALF_WEIGHT_MORAE / morae) ** 2)
    return mix._replace(acoustic=mix.acoustic + mix.regression - kept, regression=kept)


def _earlier_mix(text: float, classifier: float, regression: float, cost: float, acoustic: float = 0, *_: float) -> Mix:
    """Read the mix of formats 1 and 2, giving the weight of their F0-shape classifier to the acoustic model."""
    return Mix(text, acoustic + classifier, regression, cost)


def fold(speech: Speech) -> int:
    """Choose the utterance's fold by its words, since takes of one sentence share the text model's errors."""
    return fold_of("".join(word.surface for word in speech.utterance.words), FOLDS)
